import { AsyncResource } from 'node:async_hooks';
import { type Errors, samplingErrorsOf } from '../ranges/sampling-error.js';
import { scenariosOf } from '../ranges/scenarios.js';
import { type CautionFields, worded } from '../support/caution.js';
import { asSubtask, reportStep, withListeners } from '../support/running-call.js';
import { DAYS_PER_YEAR } from '../support/time.js';
import type { Stock } from './live-files.js';
import type { Outlook } from './outlook.js';
import { type Projection, resized, type SiteYear, usersIn } from './site-year.js';
import type { Sizer } from './sizing.js';
import { perturbationOf, type YearOutcome } from './year-ranges.js';

const FURTHER_SEEDS = 3;

/** How one projection went. */
export interface Followed {
  side: number;
  today: Stock;
  /** By sizer and year. */
  outcomes: YearOutcome[][];
  /** For each code, those of the first year that had any. */
  cautions: CautionFields[];
}

/** What a fit cannot know of a year. */
export function errorsIn(year: number, { profile, horizon }: Outlook): Errors {
  return samplingErrorsOf(resized(profile, usersIn(year, profile, horizon), profile.days + year * DAYS_PER_YEAR));
}

/** Sizes every year for the estimate, and then for other seeds and the best and worst case, if ranges are wanted. */
export async function followAll(outlook: Outlook, sizers: readonly Sizer[], hasRanges: boolean): Promise<Followed[]> {
  const { profile, seed, horizon } = outlook;
  const projections = [{ profile, seed, side: 0 }, ...(hasRanges ? otherProjections(outlook) : [])];
  const all: Followed[] = [];
  for (const [index, projection] of projections.entries()) {
    // It is called from within a subtask, whose own steps are not shown.
    const report = AsyncResource.bind((year: number) =>
      reportStep('Sizing the years', index * horizon.years + year, projections.length * horizon.years),
    );
    report(0);
    all.push(await asSubtask(() => follow(outlook, projection, sizers, all[0], report)));
  }
  return all;
}

function otherProjections({ profile, seed, history }: Outlook): Projection[] {
  const seeds = Array.from({ length: FURTHER_SEEDS }, (_, at) => ({
    profile,
    seed: `${seed} range ${at + 1}`,
    side: 0,
  }));
  const scenarios = scenariosOf(profile) ?? (history ? [profile, profile] : []);
  return [...seeds, ...scenarios.map((scenario, at) => ({ profile: scenario, seed, side: 2 * at - 1 }))];
}

async function follow(
  outlook: Outlook,
  projection: Projection,
  sizers: readonly Sizer[],
  estimate: Followed | undefined,
  report: (year: number) => void,
): Promise<Followed> {
  const { side } = projection;
  const outcomes = sizers.map((): YearOutcome[] => []);
  const cautions: CautionFields[] = [];
  let earlier: CautionFields[] = [];
  const onCaution = (caution: CautionFields) =>
    earlier.some((other) => worded(other).code === worded(caution).code) || cautions.push(caution);
  const size = async (siteYear: SiteYear) => {
    const { year, files } = siteYear;
    for (const [at, sizer] of sizers.entries()) {
      const [own, last] = [estimate?.outcomes[at][year - 1], outcomes[at].at(-1)];
      const near = side === 0 ? (own ?? last) : (last ?? own);
      const sizing = await sizer.size(siteYear, near, own && perturbationOf(own, side, errorsIn(year, outlook)));
      outcomes[at].push({ ...sizing, files });
    }
    earlier = [...cautions];
    report(year);
  };
  const today = await withListeners({ onCaution }, () => outlook.future.follow(projection, size));
  return { side, today, outcomes, cautions };
}
