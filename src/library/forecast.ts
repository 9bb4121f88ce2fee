import { type ForecastOptions as HowToForecast, forecast as run } from '../forecast/forecast.js';
import type { Forecast } from '../forecast/forecast-result.js';
import type { Profile } from '../model/profile-schema.js';
import { isFields } from '../support/documents.js';
import { noteInputs } from '../support/output-guard.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, runCall } from './call.js';
import { DEFAULT_YEARS, FORECAST_OPTIONS } from './options/forecasting.js';
import { HIERARCHY_CHOICE, REPLAY_OPTIONS, replayOptionsOf } from './options/replaying.js';
import type { Given } from './options/table.js';
import { TARGET_OPTIONS, withTargets } from './options/targets.js';
import { checked, oneOf, text, yesOrNo } from './options/values.js';
import { PAGE_OPTIONS, type PageRequest, withPage } from './page.js';
import { FIT_OPTIONS, filesOf } from './profiles.js';

export interface ForecastOptions extends Partial<HowToForecast>, PageRequest, CallOptions {}

const OPTIONS = {
  ...FORECAST_OPTIONS,
  ...FIT_OPTIONS,
  ...TARGET_OPTIONS,
  ...REPLAY_OPTIONS,
  ...HIERARCHY_CHOICE,
  find: oneOf(['capacity', 'thresholds', 'drives']),
  archive: yesOrNo,
  rulesOut: text,
  range: yesOrNo,
  ...PAGE_OPTIONS,
};

const traceOrProfile = checked<Trace | Profile>(
  'a trace from readTrace, or a profile from loadProfile or fit',
  (value) => isFields(value) && (typeof value.batches === 'function' || isFields(value.users)),
);

/** For each of the years to come: a site's files and bytes, the disk and drives that it needs, and their cost. */
export function forecast(
  source: Trace | Profile,
  options?: ForecastOptions | (Given<typeof OPTIONS> & CallOptions),
): Promise<Forecast> {
  return runCall({ name: 'forecast', options: OPTIONS, counts: 'step' }, options, ({ report, hideNames, ...how }) => {
    const site = argument('source', traceOrProfile, source);
    noteInputs('paths' in site ? site.paths : filesOf(site));
    return withPage(
      { report, hideNames },
      () => run(site, { years: DEFAULT_YEARS, ...withTargets(replayOptionsOf(how)) }),
      async (...page) => (await import('../report/forecast/page.js')).writeForecastReport(...page),
    );
  });
}
