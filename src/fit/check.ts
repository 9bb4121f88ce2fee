import { generate } from '../model/generate.js';
import type { Profile } from '../model/profile-schema.js';
import { ratio, sum } from '../support/arrays.js';
import { together } from '../support/side-by-side.js';
import { mean } from '../support/statistics.js';
import { Extent } from '../trace/extent.js';
import { type Recording, withRecording } from '../trace/recording.js';
import { type FigureResult, judge } from '../verify/judge.js';
import { capacitiesFor, meanDifference } from '../verify/measures/fidelity.js';
import type { Reading } from '../verify/measures/reading.js';
import { missedStructure, readStructureAside } from './check-structure.js';
import { BOUNDS, type Curve, exactCurve, quickCurves } from './fidelity-curves.js';
import { twoDigits } from './round-sizes.js';
import { asStored, measureAside, type Targets } from './targets.js';

/** A sample may pass a curve only if it uses less than this share of its bound. That leaves several times a sample's error. */
const TRUSTED_SHARE = 0.4;

/** Over so many events, chance moves a curve or a count by little of its bound. */
const SETTLING_EVENTS = 100_000;
/** A fit that uses less than this share of every bound is kept without trying others. */
export const GOOD_ENOUGH = 0.4;
/** Above this share of a bound, a figure is near it. */
export const NEAR_BOUND = 0.75;

/** One policy's miss ratios on the real trace and on the profile's own. */
export interface FidelityCurve {
  policy: string;
  /** The disks in bytes, from 1 to 90% of the real trace's distinct bytes. */
  capacities: number[];
  real: number[];
  /** Means over the seeds. */
  synthetic: number[];
  /** Each seed's mean absolute difference from `real`, averaged over the seeds. */
  difference: number;
  /** The greatest difference that `verify` passes. */
  bound: number;
  met: boolean;
  /** False where a long trace's miss ratios are estimates from a sample, and otherwise absent. */
  exact?: boolean;
}

/** One count or size of the real trace beside the mean of the profile's own. */
export interface FidelityFigure {
  key: string;
  label: string;
  real: number;
  synthetic: number;
  /** The share by which `verify` lets them differ; null for a figure that it only shows. */
  within: number | null;
  met: boolean | null;
}

export interface Fidelity {
  seeds: string[];
  /** Whether every curve and figure is within its bound. */
  passed: boolean;
  curves: FidelityCurve[];
  figures: FidelityFigure[];
  /** Sessions, successors, folders and the like, as `verify` gives them: `expected` is real, and `measured` generated. */
  structure: FigureResult[];
}

/** What a profile's own trace shows, with one seed. */
interface Run {
  curves: Curve[];
  values: number[];
  readings: Reading[];
}

/**
 * Generates the profile with one seed after another, until the verdict is settled, and holds what comes out against the
 * real trace. Given that `real` trace, no sample is trusted near a bound: such a curve is replayed in full on both, and
 * made exact in `targets`.
 */
export async function checkFit(
  profile: Profile,
  measured: Targets | Promise<Targets>,
  seeds: string[],
  { real, paths = false }: { real?: Recording; paths?: boolean } = {},
): Promise<Fidelity> {
  const runs: Run[] = [];
  for (let events = 0; ; ) {
    // The real trace may still be being measured while the first is generated.
    const targets = await withRecording(generate(profile, { seed: seeds[runs.length], paths }), async (trace) => {
      // Rival groupings differ in their miss ratios, and are not worth the replays that structure takes.
      const own = real ? await measured : { ...(await measured), structure: [] };
      runs.push(await runOn(trace, profile, own, real));
      events += (await Extent.of(trace)).references;
      return own;
    });
    const fidelity = fidelityOf(runs, targets, seeds.slice(0, runs.length));
    if (runs.length === seeds.length || (events >= SETTLING_EVENTS && isWellWithin(fidelity))) return fidelity;
  }
}

async function runOn(trace: Recording, profile: Profile, targets: Targets, real?: Recording): Promise<Run> {
  const capacities = capacitiesFor(targets.distinctBytes);
  // As in verify, the profile's own trace meets the same shares of the total that the profile keeps.
  const ownCapacities = capacitiesFor(targets.rounded['distinct-bytes']);
  const measures = targets.figures.map(({ key }) => key);
  const settled = async (curve: Curve, index: number) => {
    const { policy, missRatios } = curve;
    const target = targets.curves[index];
    if (!real || meanDifference(target.missRatios, missRatios) < TRUSTED_SHARE * BOUNDS[policy]) return curve;
    if (!target.exact) targets.curves[index] = asStored(await exactCurve(real, policy, capacities));
    return curve.exact ? curve : exactCurve(trace, policy, ownCapacities);
  };
  const [[values, readings], quick] = await together(
    () =>
      together(
        () => measureAside(trace, measures, profile),
        () => readStructureAside(trace, targets.structure),
      ),
    () =>
      quickCurves(
        trace,
        ownCapacities,
        targets.curves.map(({ policy }) => policy),
      ),
  );
  const curves: Curve[] = [];
  for (const [index, curve] of quick.entries()) curves.push(await settled(curve, index));
  return { curves, values, readings };
}

function isWellWithin(fidelity: Fidelity): boolean {
  const isNear = ({ verdict, expected, measured, min, max }: FigureResult) => {
    if (verdict === 'shown' || expected === null || measured === null) return false;
    const bound = measured > expected ? max : min;
    return bound !== null && (measured - expected) / (bound - expected) > NEAR_BOUND;
  };
  return fidelity.passed && worstShare(fidelity) <= GOOD_ENOUGH && !fidelity.structure.some(isNear);
}

function fidelityOf(runs: readonly Run[], targets: Targets, seeds: string[]): Fidelity {
  const capacities = capacitiesFor(targets.distinctBytes);
  const curves = targets.curves.map(({ policy, missRatios, exact }, index) => {
    const own = runs.map((run) => run.curves[index]);
    const synthetic = missRatios.map((_, point) => mean(own.map((curve) => curve.missRatios[point])));
    const difference = mean(own.map((curve) => meanDifference(missRatios, curve.missRatios)));
    const bound = BOUNDS[policy];
    const estimated = !(exact && own.every((curve) => curve.exact)) && { exact: false };
    return {
      policy,
      capacities,
      real: missRatios,
      synthetic,
      difference,
      bound,
      met: difference <= bound,
      ...estimated,
    };
  });
  const figures = targets.figures.map(({ key, figure: { label, value: real, within = null } }, index) => {
    const synthetic = mean(runs.map((run) => run.values[index]));
    const met = within === null ? null : Math.abs(synthetic - real) <= within * real;
    return { key, label, real, synthetic, within, met };
  });
  const structure = targets.structure.map((figure, index) =>
    judge(
      figure.measure,
      figure,
      runs.map((run) => run.readings[index]),
    ),
  );
  const passed =
    [...curves, ...figures].every(({ met }) => met !== false) && structure.every(({ verdict }) => verdict !== 'fail');
  return { seeds, passed, curves, figures, structure };
}

/** The share of its bound that the worst curve or figure uses. Those of users are left out: no grouping of files mends them. */
export function worstShare({ curves, figures }: Fidelity): number {
  return Math.max(
    ...curves.map(({ difference, bound }) => difference / bound),
    ...figures
      .filter(({ key }) => !key.endsWith('users'))
      .map(({ real, synthetic, within }) => (within && Math.abs(synthetic / real - 1) / within) || 0),
  );
}

/** The profile with a note, for its ranges and cautions, of its least exact curve and the structure that it missed. */
export function withFitError(profile: Profile, { curves, structure: results }: Fidelity): Profile {
  const errorOf = ({ real, synthetic }: FidelityCurve) =>
    Math.sqrt(
      ratio(
        sum(real.map((value, point) => (value - synthetic[point]) ** 2)),
        sum(real.map((value) => value * (1 - value))),
      ),
    );
  const { fitted } = profile;
  const fit = twoDigits(Math.max(...curves.map(errorOf)));
  return {
    ...profile,
    fitted: fitted && { ...fitted, errors: { fit, ...fitted.errors, structure: missedStructure(results) } },
  };
}
