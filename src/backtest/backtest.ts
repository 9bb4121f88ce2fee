import { replayWithRanges } from '../ranges/replay-ranges.js';
import type { RangeOptions } from '../ranges/wants-range.js';
import { choosePolicies } from '../replay/choose-policies.js';
import { type HierarchyChoice, loadLayouts } from '../replay/tiers/load-hierarchy.js';
import { InputError } from '../support/errors.js';
import { asSubtask, reportStep } from '../support/running-call.js';
import { sideBySide } from '../support/side-by-side.js';
import { FILES, sizeUnitOf } from '../support/size-unit.js';
import { Extent } from '../trace/extent.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { capacitiesFor, totalsOf } from '../verify/measures/fidelity.js';
import { backtestForecast } from './backtest-forecast.js';
import { type Backtest, type BacktestFit, summaryOf } from './backtest-result.js';
import { tierTruthsOf } from './backtest-tiers.js';
import { answersOn, missRatiosIn, predictAside, predictWhole, rangesOf } from './predict-whole.js';
import { byTime, byUsers } from './trace-parts.js';

/** Several fits of a longer trace might not have room in memory at once. */
const MOST_EVENTS_AT_ONCE = 5e6;
/** Unless targets are given, they are the true miss ratios at these points of the curve: 2, 5, 10, 20 and 30%. */
const TARGET_POINTS = [1, 2, 3, 4, 5];

export interface BacktestOptions extends RangeOptions, Partial<HierarchyChoice> {
  /** A policy with a disk of fixed size. lru unless given. */
  policy?: string;
  /** The miss ratios to find the disk for. Some from along the true curve unless given. */
  missRatios?: readonly number[];
  /** For the predictions, and for a sample. */
  seed?: string;
}

/** Fits a third of a trace's users, and the first third of its time, and holds what each predicts against the whole. A long trace also tests a forecast. */
export async function backtest(trace: Trace, options: BacktestOptions = {}): Promise<Backtest> {
  const { policy = 'lru', range, seed, sample, hierarchies, set } = options;
  const sampling = sample !== undefined && sample < 1 ? { sample, seed } : {};
  await requireOneFixedDisk(policy);
  const choice = hierarchies && { hierarchies, set };
  // A fault in a hierarchy is found before the trace is read.
  if (choice) await loadLayouts(choice);
  return withRecording(trace, async (whole) => {
    const partings = [
      { scaled: 'users' as const, ...(await byUsers(whole)) },
      { scaled: 'days' as const, ...(await byTime(whole, await Extent.of(whole))) },
    ];
    const skipped = partings.flatMap((parting) => ('reason' in parting ? parting : []));
    const possible = partings.flatMap((parting) => ('parts' in parting ? parting : []));
    const forecast = await asSubtask(async () =>
      backtestForecast(whole, await Extent.of(whole), { ...choice, range, seed, sample }),
    );
    if (possible.length === 0 && !forecast)
      throw new InputError(`${trace.name} cannot be backtested. ${skipped.map(({ reason }) => reason).join(' ')}`);

    const capacities = capacitiesFor((await totalsOf(whole)).distinctBytes);
    const trueCurve = await replayWithRanges(whole, { policies: [policy], ...sampling, capacities, range });
    const truth = missRatiosIn(trueCurve);
    const missRatios = options.missRatios ?? targetsAlong(truth);
    const question = { policy, capacities, missRatios, seed, range, ...sampling };
    const { disks } = await asSubtask(() => answersOn(whole, { ...question, capacities: [], range: false }));
    const tiers = choice && (await tierTruthsOf(whole, choice, { ...sampling, range }));
    const known = { curve: truth, disks: disks.map(({ capacity }) => capacity), tiers };

    const trials = possible.flatMap(({ scaled, parts, ...scale }) => parts.map((part) => ({ scaled, part, scale })));
    const isShort = whole.events <= MOST_EVENTS_AT_ONCE;
    const predict = isShort ? predictAside : predictWhole;
    type Trial = (typeof trials)[number];
    const fitOf = async ({ part, scale }: Trial): Promise<BacktestFit> => {
      const outcome = () => withRecording(part.trace, (own) => predict({ question, scale, truth: known }, own));
      return { part: part.name, ...(await asSubtask(outcome)) };
    };
    const report = (trial: Trial) => {
      const step = `Predicting from the ${trial.scaled}: ${trial.part.name.toLowerCase()}`;
      reportStep(step, trials.indexOf(trial), trials.length);
    };
    const fits: BacktestFit[] = [];
    for (const atOnce of isShort ? [trials] : trials.map((trial) => [trial]))
      fits.push(...(await sideBySide(atOnce, fitOf, report)));
    const results = possible.map(({ scaled }) => {
      const own = fits.filter((_, at) => trials[at].scaled === scaled);
      return summaryOf(scaled, own, truth);
    });
    const estimated = 'sample' in sampling && { exact: false, truthRanges: rangesOf(trueCurve) };
    const unit = sizeUnitOf(trueCurve[0]) === FILES && { inFiles: true as const };
    return { trace: trace.name, policy, capacities, ...unit, truth, ...estimated, results, forecast, skipped };
  });
}

async function requireOneFixedDisk(policy: string): Promise<void> {
  const [chosen, another] = await choosePolicies([policy], 'event');
  if (another) throw new InputError(`backtest takes one policy, and "${policy}" names several.`);
  if (chosen.policy.holdTime)
    throw new InputError(`backtest compares disks of fixed size, and ${policy} has none. Use one such as lru.`);
}

/** Where the curve has levelled off, the least error in a miss ratio is any factor in the disk, so no target lies there. */
function targetsAlong(truth: readonly number[]): number[] {
  const floor = truth[truth.length - 1];
  const missRatios = TARGET_POINTS.map((point) => Number(truth[point].toPrecision(2)));
  return [...new Set(missRatios.filter((missRatio) => missRatio > 1.2 * floor && missRatio > 0.005 && missRatio < 1))];
}
