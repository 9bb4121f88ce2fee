import { cautionOfMissing } from '../model/missing-structure.js';
import { cautionOfExtrapolation } from '../model/parts/fitted/scale.js';
import { UNSEEN_GROWTH } from '../model/priors.js';
import { cautionOfShortLog, cautionOfShortReplay } from '../replay/short-replay.js';
import {
  cautionOfEgress,
  cautionOfExamplePrices,
  cautionOfShortTrace,
  slowEffectsOf,
} from '../replay/tiers/bill-cautions.js';
import { hasLibrary } from '../replay/tiers/replay-hierarchy.js';
import { type CautionFields, worded } from '../support/caution.js';
import { raiseCaution } from '../support/running-call.js';
import { SECONDS_PER_DAY, SECONDS_PER_YEAR } from '../support/time.js';
import type { Outlook } from './outlook.js';
import { PRICED_AS } from './plain-sizer.js';
import { resized } from './site-year.js';
import type { StorageChoices } from './sizers.js';

/** A past total that is so many times today's data, or so small a part, is stale or counts something else. */
const OTHER_TOTAL = 1.5;

/** Raises the cautions of the forecast as a whole, and those of `raised` that do not speak of a year's own trace. */
export function cautionOfForecast(
  { generated, horizon, log, growthFrom, today, latest, isWhole }: Outlook,
  { layouts, policies }: StorageChoices,
  raised: readonly CautionFields[],
): void {
  for (const caution of raised)
    if (!['extrapolated', 'short-trace'].includes(worded(caution).code)) raiseCaution(caution);
  if (log) {
    const { seconds: span, showsGrowth } = log;
    const times = (horizon.years * SECONDS_PER_YEAR) / span;
    const isGiven = growthFrom !== 'log' && growthFrom !== 'unseen';
    if (isGiven ? times > 1 && generated : times > 1 || !showsGrowth)
      raiseCaution({ kind: 'far-forecast', times, span, isGiven, showsGrowth, isWhole, unseenGrowth: UNSEEN_GROWTH });
    if (!isWhole) raiseCaution({ kind: 'files-in-use-only', span });
    else if (generated) cautionOfShortLog(span);
    const oldest = [...log.ages.keys()].reduce((most, days) => Math.max(most, days), 0) * SECONDS_PER_DAY;
    const ages = log.isWhole && log.hasAges ? { age: Math.max(0, oldest - span) } : {};
    cautionOfShortTrace(layouts.flatMap(slowEffectsOf), span, ages);
    cautionOfShortReplay(policies, {}, span);
  }
  if (latest && Math.abs(Math.log(latest.bytes / today.bytes)) > Math.log(OTHER_TOTAL))
    raiseCaution({ kind: 'other-total', latest: latest.bytes, today: today.bytes });
  // The log itself lacks nothing that a fit may.
  if (generated && !generated.future.isReal) {
    const { profile } = generated;
    cautionOfExtrapolation(resized(profile, horizon.users, 0));
    if (layouts.some(hasLibrary)) cautionOfMissing(profile, ['groups']);
    // Reads that are only assumed have a graver caution already.
    if (profile.fitted && layouts.some(({ tiers }) => tiers.some(({ prices }) => prices.retrievalPerGiB)))
      cautionOfMissing(profile, ['partial-reads']);
  }
  cautionOfExamplePrices(layouts);
  cautionOfEgress(layouts);
  if (layouts.length === 0) raiseCaution({ kind: 'borrowed-prices', hierarchy: PRICED_AS });
}
