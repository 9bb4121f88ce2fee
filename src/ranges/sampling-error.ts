import { errorFactorsOf } from '../model/assumed-reads.js';
import { along } from '../model/parts/fitted/quantile-table.js';
import { AT_ONCE, scaleOfFit, UNSEEN_USERS, userSamplingShare } from '../model/parts/fitted/scale.js';
import type { SamplingError } from '../model/parts/fitted/schema.js';
import type { Profile } from '../model/profile-schema.js';
import { NINE_IN_TEN } from '../support/range.js';

/** For a profile that was fitted before it noted its errors: about the worst that real traces showed. */
const UNKNOWN_FIT = 0.02;
const UNKNOWN: SamplingError = { missRatios: [0], missErrors: [0.4], references: 0.3, bytesReferenced: 0.4 };
/** A trace without users is multiplied as a whole. */
const ALIKE: SamplingError = { missRatios: [0], missErrors: [0], references: 0, bytesReferenced: 0 };
/** Beyond this an error in the logarithm of the odds says only that nothing is known. */
const MOST_ERROR = 1.5;
/** A check on ten disks can miss the steps between them. */
const LEAST_FIT = 0.005;

/** Margins that hold nine times in ten: of a miss ratio in the logarithm of its odds, and of the load in its logarithm. */
export interface Errors {
  missRatio(value: number): number;
  references: number;
  bytesReferenced: number;
  /** The share of a margin that is applied on top of a scenario. Only other users make one that weighs as much. */
  besideScenario: number;
  /** Where read rates are assumed: further margins of the recalls and of all references, in their logarithms. */
  assumed: { recalls: number; references: number };
}

/** What a fit cannot know because it saw only some users, for some time, and what a profile says that it assumes. */
export function samplingErrorsOf(profile: Profile): Errors {
  const { fitted, assumedReads } = profile;
  const { recalls = 1, references = 1 } = assumedReads ? errorFactorsOf(assumedReads) : {};
  const assumed = { recalls: Math.log(recalls), references: Math.log(references) };
  if (!fitted) return { missRatio: () => 0, references: 0, bytesReferenced: 0, besideScenario: 1, assumed };
  const { fit = UNKNOWN_FIT, time = UNKNOWN, users = fitted.users > 1 ? UNKNOWN : ALIKE } = fitted.errors ?? {};
  const drift = Math.sqrt(Math.log(Math.max(1, scaleOfFit(profile).days)));
  const combined = (errorOf: (error: SamplingError) => number) =>
    Math.min(
      MOST_ERROR,
      Math.hypot(userSamplingShare(profile) * Math.hypot(errorOf(users), UNSEEN_USERS), drift * errorOf(time)),
    );
  const atLevel = (value: number) => (error: SamplingError) =>
    along(Float64Array.from(error.missRatios), Float64Array.from(error.missErrors), value);
  return {
    missRatio: (value) =>
      NINE_IN_TEN *
      Math.hypot(
        combined(atLevel(value)),
        Math.min(MOST_ERROR, Math.max(fit, LEAST_FIT) / Math.sqrt(value * (1 - value))),
      ),
    references: NINE_IN_TEN * combined(({ references }) => references),
    bytesReferenced: NINE_IN_TEN * combined(({ bytesReferenced }) => bytesReferenced),
    besideScenario: userSamplingShare(profile) > drift / 2 ? AT_ONCE : 1,
    assumed,
  };
}
