import { cautionOfExtrapolation } from '../model/parts/fitted/scale.js';
import { cautionOfShortReplay } from '../replay/short-replay.js';
import { cautionOfExamplePrices, cautionOfShortTrace, slowEffectsOf } from '../replay/tiers/bill-cautions.js';
import type { Caution } from '../support/caution.js';
import { raiseCaution } from '../support/running-call.js';
import { SECONDS_PER_DAY, SECONDS_PER_YEAR } from '../support/time.js';
import { formatDuration, formatNumber } from '../support/units.js';
import { PRICED_AS } from './plain-sizer.js';
import type { Site } from './site.js';
import { resized } from './site-year.js';
import type { Storage } from './sizers.js';
import { UNSEEN_GROWTH } from './trend.js';

/** A shorter log has not seen how weeks differ, let alone the end of a month. */
const SHORT_LOG = 28 * SECONDS_PER_DAY;

/** Raises the doubts of the forecast as a whole, and those of `raised` that do not speak of a year's own trace. */
export function cautionOfForecast(
  { profile, horizon, history }: Site,
  { layouts, policies }: Storage,
  raised: readonly Caution[],
): void {
  for (const { code, message } of raised)
    if (code !== 'extrapolated' && code !== 'short-trace') raiseCaution(code, message);
  if (history) {
    const { seconds, isWhole, showsGrowth } = history;
    const span = formatDuration(seconds);
    const unseen = `the range allows for ${UNSEEN_GROWTH * 100}% a year`;
    const growth =
      profile.growth !== undefined
        ? 'Files are taken to be used as they were; a new project or crawler would need more disk. A longer log would settle it.'
        : !showsGrowth
          ? `It has no creates or deletes, so it cannot show growth: the estimate has none, and ${unseen}. Give --growth if you know it.`
          : isWhole
            ? 'Its growth is taken to go on; a new project or a purge would change it. --growth, or a longer log, would settle it.'
            : `What it adds is taken to pile up unread; if the reads grow too, more disk is needed, and ${unseen}. --growth would settle it.`;
    const times = (horizon.years * SECONDS_PER_YEAR) / seconds;
    if (times > 1 || !showsGrowth)
      raiseCaution(
        'extrapolated',
        `The forecast looks ${formatNumber(times)} times as far ahead as the log's ${span}. ${growth}`,
      );
    if (!isWhole)
      raiseCaution(
        'short-trace',
        `The files and bytes are only those that ${span} of log saw, so the site's data and its cost are larger. Give a listing beside the log.`,
      );
    else if (seconds < SHORT_LOG)
      raiseCaution(
        'short-trace',
        `A log of ${span} may have caught a busy or a quiet spell, so the disk may be too large or too small. One of ${formatDuration(SHORT_LOG)} or more would settle it.`,
      );
    cautionOfShortTrace(layouts.flatMap(slowEffectsOf), seconds);
    cautionOfShortReplay(policies, {}, seconds);
    cautionOfExtrapolation(resized(profile, horizon.users, 0));
  }
  cautionOfExamplePrices(layouts);
  if (layouts.length === 0)
    raiseCaution(
      'example-prices',
      `The costs use the example prices of ${PRICED_AS}, with tape for what the disk does not hold. Yours may be higher or ` +
        `lower. Put them in with --hierarchy ${PRICED_AS} --hierarchy-set tiers.disk.prices.storagePerGiBMonth=PRICE.`,
    );
}
