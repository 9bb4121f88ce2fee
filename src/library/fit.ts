import type { FitResult } from '../fit/fit.js';
import { fitAny } from '../fit/fit-any.js';
import { MOST_DEPTH } from '../model/tree/path-buffer.js';
import { writeProfile } from '../model/write-profile.js';
import { claimOutput } from '../support/output-guard.js';
import { withSpool } from '../trace/readers/spool.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, runCall } from './call.js';
import { aTrace, traceOrPaths } from './options/reading.js';
import { type Given, inGroup, option } from './options/table.js';
import { oneOf, wholeNumber } from './options/values.js';
import { PAGE_OPTIONS, withPage } from './page.js';
import { profileOutput } from './profiles.js';

export const LISTING_OPTIONS = inGroup('input', {
  earlier: option(traceOrPaths, 'An earlier listing of the same site. What changed since then narrows the ranges.', {
    helpValue: '<listing>',
  }),
  from: option(
    oneOf(['listing', 'log']),
    'For a listing with a log: which to build on. The listing if the log is short, unless given.',
  ),
  accessTimes: option(
    oneOf(['trust', 'ignore']),
    "Whether to believe a listing's access times. Judged by their pattern unless given.",
  ),
});

const keepFolders = option(
  wholeNumber(0, MOST_DEPTH),
  'Keep the real names of so many top levels of folders, so that prefix rules match. The profile holds no names unless given.',
  { helpValue: '<levels>', helpGroup: 'output' },
);

export const FIT_OPTIONS = { output: profileOutput, keepFolders, ...LISTING_OPTIONS, ...PAGE_OPTIONS };

export interface FitOptions extends Given<typeof FIT_OPTIONS>, CallOptions {}

/** Makes a profile from a log or a listing, and measures how well it does. One trace always gives one profile. */
export function fit(trace: Trace, options?: FitOptions): Promise<FitResult> {
  return runCall({ name: 'fit', options: FIT_OPTIONS, counts: 'step' }, options, ({ output, ...how }) => {
    const source = argument('trace', aTrace, trace);
    if (output !== undefined) claimOutput(output, 'profile');
    // Before a pipe is copied, which it is because the page goes through the trace again.
    if (how.report) claimOutput(how.report, 'page');
    return withSpool(source, (real) =>
      withPage(
        how,
        async () => {
          const result = await fitAny(real, how);
          if (output !== undefined) await writeProfile(result.profile, output);
          return result;
        },
        async (result, path, page) => (await import('../report/fit/page.js')).writeFitReport(result, real, path, page),
      ),
    );
  });
}
