import { isDeepStrictEqual } from 'node:util';
import { withGeneratorReady } from '../model/generator-thread.js';
import { withoutSessions } from '../model/parts/fitted/index.js';
import type { Profile } from '../model/profile-schema.js';
import { DEFAULT_SEED, seedSeries } from '../support/random.js';
import { reportStep } from '../support/running-call.js';
import { together } from '../support/side-by-side.js';
import type { Extent } from '../trace/extent.js';
import { type Recording, withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import type { StructureFigure } from '../verify/structure-figures.js';
import { checkFit, type Fidelity, GOOD_ENOUGH, NEAR_BOUND, withFitError, worstShare } from './check.js';
import { structureTargetsOf } from './check-structure.js';
import { extentToFit, ProfileBuilder } from './draft.js';
import { type RealCurves, realCurvesOf } from './fidelity-curves.js';
import { FileLives } from './file-lives.js';
import { fitLoad } from './fit-load.js';
import { GROUPINGS, LAST_RESORTS } from './groupings.js';
import type { ListingFit } from './listing/summary.js';
import { outlivesItsFiles } from './own-past.js';
import { asStored, expectedOf, figuresOf, roundedTotalsOf, type Targets } from './targets.js';
import type { NamesToKeep } from './tree/kept-names.js';

/** A check takes at most as many seeds as give about this many events, since chance matters less in a longer trace. */
const CHECKED_EVENTS = 300_000;
const MOST_SEEDS = 5;
/** Above this many events, other groupings are tried only for a fit that comes near its bounds. */
const LONG_TRACE = 2_000_000;
const GOOD_ENOUGH_IF_LONG = 0.8;
/** A last resort is tried only for a fit that is near a bound, and kept only for this much gain. */
const LEAST_GAIN = 0.1;
const RIVALS = [...GROUPINGS, ...LAST_RESORTS];
const STEPS = 2 + RIVALS.length;

/** A fitted profile, and how closely its traces follow the real one on the first of the seeds that `verify` takes. */
export interface FitResult extends Fidelity {
  profile: Profile;
  /** For a listing: what it holds, and what its access times are worth. It has no `curves`. */
  listing?: ListingFit;
}

/** Work that a fit for one answer can do without. */
export interface Spared {
  /** Checking its structure. */
  structure?: boolean;
  /** Trying further days on its own past. */
  furtherDays?: boolean;
  /** Looking for a better fit than one that is within its bounds for lru, on one seed. */
  refining?: boolean;
  /** Its sessions, which take most of the time of generating. */
  sessions?: boolean;
}

/** Makes a profile that behaves like a trace, and measures how well it does. One trace always gives one profile. */
export function fit(trace: Trace, keep?: NamesToKeep, spared: Spared = {}): Promise<FitResult> {
  reportStep('Reading the trace', 0, STEPS);
  return withRecording(trace, (real) => withGeneratorReady(real.events, () => fitRecording(real, keep, spared)));
}

async function fitRecording(real: Recording, keep: NamesToKeep | undefined, spared: Spared): Promise<FitResult> {
  const extent = await extentToFit(real);
  let measuring: Promise<[RealCurves, StructureFigure[]]> | undefined;
  const measure = () => {
    measuring ??= together(
      () => realCurvesOf(real, spared.refining ? ['lru'] : undefined),
      async () => (spared.structure ? [] : structureTargetsOf(real)),
    );
    return measuring;
  };
  const inFull = { real, paths: !spared.structure };
  const asSpared = (profile: Profile) => (spared.sessions ? withoutSessions(profile) : profile);
  const tryFirst = async () => {
    const { builder, draft, figures, rounded } = await firstDraftOf(real, extent, keep);
    const first = asSpared(draft);
    const targeting = measure().then(([{ distinctBytes, curves }, structure]): Targets => {
      return { distinctBytes, curves: curves.map(asStored), figures, rounded, structure };
    });
    const count = Math.min(MOST_SEEDS, Math.ceil(CHECKED_EVENTS / builder.facts.lives.events));
    const seeds = seedSeries(DEFAULT_SEED, spared.refining ? 1 : count);
    reportStep('Checking the fit', 2, STEPS);
    const [targets, fidelity] = await together(
      () => targeting,
      () => checkFit(first, targeting, seeds, inFull),
    );
    return { builder, first, targets, seeds, fidelity };
  };
  const [renewsAll, [{ builder, first, targets, seeds, fidelity }]] = await together(
    async () => !spared.furtherDays && outlivesItsFiles(real),
    () => together(tryFirst, measure),
  );
  const withRenewal = (profile: Profile) =>
    renewsAll && profile.fitted ? { ...profile, fitted: { renewsAll, ...profile.fitted } } : profile;
  const finished = (profile: Profile, fidelity: Fidelity) => ({
    profile: { ...withFitError(withRenewal(profile), fidelity), expected: expectedOf(targets, profile, seeds.length) },
    ...fidelity,
  });
  const goodEnough = spared.refining ? 1 : builder.facts.lives.events > LONG_TRACE ? GOOD_ENOUGH_IF_LONG : GOOD_ENOUGH;
  let best = { profile: first, share: worstShare(fidelity), fidelity };
  const tried = [first];
  // Rivals meet other seeds, so that the fidelity reported for a winner owes nothing to its having been chosen.
  for (let index = 1; index < RIVALS.length && best.share > goodEnough; index++) {
    const isLastResort = index >= GROUPINGS.length;
    if (isLastResort && heavyShare(best.fidelity) <= NEAR_BOUND) break;
    reportStep(`Trying grouping ${index + 1} of ${RIVALS.length}`, 2 + index, STEPS);
    const profile = asSpared(await builder.draft(RIVALS[index]));
    // Few files leave little choice, so many groupings give one profile.
    if (tried.some((other) => isDeepStrictEqual(other, profile))) continue;
    tried.push(profile);
    const trial = await checkFit(profile, targets, seedSeries('trial', seeds.length));
    const share = worstShare(trial);
    const mends = heavyShare(trial) < heavyShare(best.fidelity) - LEAST_GAIN && (share <= 1 || best.share > 1);
    if (isLastResort ? mends : share < best.share) best = { profile, share, fidelity: trial };
  }
  return finished(
    best.profile,
    best.profile === first ? fidelity : await checkFit(best.profile, targets, seeds, inFull),
  );
}

async function firstDraftOf(real: Recording, extent: Extent, keep: NamesToKeep | undefined) {
  const timing = await fitLoad(real, extent);
  const lives = await FileLives.of(real);
  reportStep('Grouping the files', 1, STEPS);
  const builder = await ProfileBuilder.of(real, lives, timing, keep);
  const measured = [real, builder.facts, builder.outline, timing.keepsDays] as const;
  const [[figuresFor, rounded], draft] = await together(
    async () => [await figuresOf(...measured), await roundedTotalsOf(...measured)] as const,
    () => builder.draft(GROUPINGS[0]),
  );
  return { builder, draft, figures: figuresFor(draft), rounded };
}

/** As `worstShare`, of what a few heavy files can decide and so a last resort may mend: the curves and the bytes. */
function heavyShare(fidelity: Fidelity): number {
  const figures = fidelity.figures.filter(({ key }) => ['distinct-bytes', 'live-size'].includes(key));
  return worstShare({ ...fidelity, figures });
}
