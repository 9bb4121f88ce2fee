import type { Figure } from '../model/expected-schema.js';
import { needsTwins } from '../model/growth/path.js';
import type { Profile } from '../model/profile-schema.js';
import { miniatureOf, type SitePart } from '../model/smaller-site.js';
import { InputError } from '../support/errors.js';
import { DEFAULT_SEED, seedSeries } from '../support/random.js';
import { asSubtask, reportStep } from '../support/running-call.js';
import { median } from '../support/statistics.js';
import { mapInParallel } from '../support/thread-team.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import { formatNumber } from '../support/units.js';
import { Extent } from '../trace/extent.js';
import { type Recording, withRecording } from '../trace/recording.js';
import type { SampleOptions } from '../trace/sampling/sample.js';
import type { Trace } from '../trace/trace.js';
import { figuresAtScale, scalingOf, seedsAtScale } from './figures.js';
import { type FigureResult, judge } from './judge.js';
import { measureSeed, takeReadings } from './measure-trace.js';
import { MEASURES, MEDIAN_ERROR } from './measures/index.js';
import { requestOf } from './measures/measure.js';
import type { Reading } from './measures/reading.js';
import { shapeFigures } from './measures/shape.js';
import { unstatedStructure } from './unstated-structure.js';

export type { FigureResult };

const MEASURING = 'Measuring the seeds';
/** A profile's length is rounded up to whole days, so a shorter one says little about its trace's span. */
const LEAST_STATED_DAYS = 2;
/** One more trace lies within so many standard deviations of ten others 19 times in 20. Fewer seeds show no spread. */
const CHANCE = 2.4;
const LEAST_SEEDS = 5;

export interface VerifyOptions {
  /** Measure this trace instead of generating the profile's own. */
  trace?: Trace;
  /** How many seeds to average over. Unless given, the profile's own number, or more for fewer users or days. */
  seeds?: number;
  /** The first seed. */
  seed?: string | number;
  /** Take the figures that need a replay from about this share of the files. The others are measured in full. */
  sample?: number;
}

export interface Verification {
  profile: string;
  /** Empty for a given trace. */
  seeds: string[];
  /** The share of each user's files that was generated, where `expected.mostFiles` made that less than all. */
  share?: number;
  /** No figure fails, and at least half of those that would decide had enough data to be tested. */
  passed: boolean;
  results: FigureResult[];
}

/** Measures a profile's traces, or a given one, and holds the means against the profile's expected figures. */
export function verify(profile: Profile, options: VerifyOptions = {}): Promise<Verification> {
  const { trace } = options;
  return trace ? withRecording(trace, (log) => verifyOn(profile, options, log)) : verifyOn(profile, options);
}

async function verifyOn(profile: Profile, options: VerifyOptions, log?: Recording): Promise<Verification> {
  const name = profile.name ?? 'The profile';
  const figures = figuresOf(profile);
  const applying = figures.filter(({ notApplying }) => !notApplying).map(({ figure }) => figure);
  if (applying.every(({ shownOnly }) => shownOnly)) {
    const why = figures.find(({ notApplying }) => notApplying);
    const example = why ? ` Take ${why.key}: ${why.notApplying}` : '';
    throw new InputError(
      `${name} has no expected figure that applies and decides, so there is nothing to verify.${example}`,
    );
  }
  const seeds = log ? [] : seedSeries(String(options.seed ?? DEFAULT_SEED), options.seeds ?? seedsAtScale(profile));
  const { sample, seed = DEFAULT_SEED } = options;
  const runs = log
    ? [await readGivenTrace(log, applying, profile, { sample, seed: String(seed) })]
    : await readSeeds(profile, seeds, applying, sample);
  const readings = new Map(applying.map((figure, index) => [figure, runs.map((run) => run[index])]));
  const results = figures.map(({ key, figure, notApplying }) =>
    judge(key, figure, readings.get(figure) ?? [], notApplying),
  );
  for (const [index, { key, figure, notApplying }] of figures.entries()) {
    if (figure.measure !== MEDIAN_ERROR || notApplying) continue;
    const peers = results.filter((_, peer) => isPeer(figure, figures[peer].figure));
    results[index] = medianError(key, figure, peers);
  }
  if (log)
    await allowForChance(
      results,
      figures.map(({ figure }) => figure),
      profile,
    );
  if (log && (profile.listed || (profile.fitted && (await isLongEnough(log, profile)))))
    results.push(...(await unstatedStructure(profile, log, seedSeries(String(seed), seedsAtScale(profile)))));
  const { pass, fail, 'not-tested': notTested } = countVerdicts(results);
  const { share } = partToMeasure(profile, log ? undefined : applying);
  return {
    profile: name,
    seeds,
    ...(share < 1 && { share }),
    passed: fail === 0 && pass > 0 && pass >= notTested,
    results,
  };
}

export function countVerdicts(results: readonly FigureResult[]): Record<FigureResult['verdict'], number> {
  const counts = { pass: 0, fail: 0, shown: 0, 'not-applicable': 0, 'not-tested': 0 };
  for (const { verdict } of results) counts[verdict]++;
  return counts;
}

function figuresOf(profile: Profile): ReturnType<typeof figuresAtScale> {
  const { shownOnly } = profile.expected ?? {};
  const alwaysGrows = profile.growth !== undefined && profile.expected?.growth !== undefined;
  const notApplying = needsTwins(profile) ? 'With growth, some files are copies of others.' : undefined;
  return [
    ...figuresAtScale(profile).map((entry) => ({ ...entry, figure: { shownOnly, ...entry.figure } })),
    ...Object.entries(alwaysGrows ? {} : shapeFigures(profile)).map(([key, figure]) => ({ key, figure, notApplying })),
  ];
}

/** A part will do where every figure is constant or grows in proportion, and none has a disk to be scaled too. */
function partToMeasure(profile: Profile, figures: readonly Figure[] | undefined): SitePart {
  const scales = (figure: Figure) =>
    scalingOf(figure) !== 'none' &&
    Object.keys(figure.with ?? {}).every((name) => MEASURES.get(figure.measure)?.settings?.[name]?.kind !== 'size');
  return miniatureOf(profile, figures?.every(scales) ? profile.expected?.mostFiles : undefined);
}

async function readSeeds(
  profile: Profile,
  seeds: readonly string[],
  figures: readonly Figure[],
  sample?: number,
): Promise<Reading[][]> {
  const { part, share } = partToMeasure(profile, figures);
  reportStep(MEASURING, 0, seeds.length);
  const runs = await mapInParallel(
    { module: 'verify/measure-trace.js', run: measureSeed },
    seeds.map((seed) => ({ profile: part, seed, requests: figures.map(requestOf), sample })),
    { onDone: (done) => reportStep(MEASURING, done, seeds.length) },
  );
  return runs.map((run) =>
    run.map((reading, at) =>
      scalingOf(figures[at]) === 'proportional'
        ? { ...reading, value: reading.value / share, margin: reading.margin && reading.margin / share }
        : reading,
    ),
  );
}

/**
 * Tolerances are for a mean over seeds, which one trace can miss by chance. Where the profile's own traces do so as
 * far, the given one cannot test that figure.
 */
async function allowForChance(results: FigureResult[], figures: readonly Figure[], profile: Profile): Promise<void> {
  const isBorderline = (at: number) =>
    results[at].verdict === 'fail' && isNearMiss(results[at]) && figures[at].measure !== MEDIAN_ERROR;
  const borderline = [...results.keys()].filter(isBorderline);
  const seeds = seedSeries(DEFAULT_SEED, seedsAtScale(profile));
  if (borderline.length === 0 || seeds.length < LEAST_SEEDS) return;
  const runs = await asSubtask(() =>
    readSeeds(
      profile,
      seeds,
      borderline.map((at) => figures[at]),
    ),
  );
  for (const [index, at] of borderline.entries()) {
    const own = judge(
      results[at].key,
      figures[at],
      runs.map((run) => run[index]),
    );
    const distance = Math.abs(Number(results[at].measured) - Number(own.measured));
    if (own.verdict !== 'pass' || !(distance <= CHANCE * Number(own.spread))) continue;
    const reason =
      "It is outside the tolerance, which is for a mean over seeds, but the profile's own traces vary as much.";
    results[at] = { ...results[at], verdict: 'not-tested', reason };
  }
}

/** Twice the tolerance is a failure without a look at the seeds. */
function isNearMiss({ measured, expected, min, max }: FigureResult): boolean {
  if (measured === null || expected === null || min === null || max === null) return false;
  return Math.abs(measured - expected) <= max - min;
}

/** A figure that holds only for the profile's length is not tested by a trace of under half of it. */
async function readGivenTrace(
  log: Recording,
  figures: readonly Figure[],
  profile: Profile,
  options: SampleOptions,
): Promise<Reading[]> {
  const readings = await takeReadings(log, figures.map(requestOf), profile, options);
  reportStep(MEASURING, 1, 1);
  if (await isLongEnough(log, profile)) return readings;
  const lacks = `It is stated for ${formatNumber(profile.days)} days, and the trace covers ${formatNumber(await daysOf(log))}.`;
  const holds = ({ anyLength, measure }: Figure) => anyLength || MEASURES.get(measure)?.atStart;
  return readings.map((reading, index) => (holds(figures[index]) ? reading : { ...reading, lacks }));
}

async function isLongEnough(log: Recording, { days }: Profile): Promise<boolean> {
  return days <= LEAST_STATED_DAYS || (await daysOf(log)) >= days / 2;
}

async function daysOf(log: Recording): Promise<number> {
  const { firstTime, lastTime } = await Extent.of(log);
  return (lastTime - firstTime) / SECONDS_PER_DAY;
}

function isPeer(own: Figure, { measure, value, shownOnly }: Figure): boolean {
  return measure === own.with?.of && Boolean(value) && shownOnly === own.shownOnly;
}

/** It applies, and is tested, only if all the figures that it sums up are. */
function medianError(key: string, figure: Figure, peers: readonly FigureResult[]): FigureResult {
  if (peers.some(({ verdict }) => verdict === 'not-applicable'))
    return judge(key, figure, [], 'A figure that it sums up does not apply.');
  const errors = peers.map(({ measured, expected }) => Math.abs((measured ?? Number.NaN) / Number(expected) - 1));
  const isTested = peers.every(({ verdict }) => verdict !== 'not-tested');
  const value = errors.some(Number.isNaN) ? Number.NaN : median(errors);
  // It can be off by about as much as the figures that it sums up.
  const margins = peers.flatMap(({ range, measured, expected }) =>
    range?.measured ? Math.abs((Number(measured) - range.measured[0]) / Number(expected)) : [],
  );
  const reading = { value, margin: margins.length > 0 ? median(margins) : undefined };
  return judge(key, figure, [isTested ? reading : { ...reading, lacks: 'A figure that it sums up was not tested.' }]);
}
