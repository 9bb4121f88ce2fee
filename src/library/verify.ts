import type { Profile } from '../model/profile-schema.js';
import { reportStep } from '../support/running-call.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { verify as measure, type Verification } from '../verify/verify.js';
import { type CallOptions, runCall } from './call.js';
import { traceOrPaths } from './options/reading.js';
import { excluding, type Given, option } from './options/table.js';
import { wholeNumber } from './options/values.js';
import { sample, seed } from './options/workload.js';
import { PAGE_OPTIONS, withPage } from './page.js';
import { soundProfile } from './profiles.js';

export const VERIFY_OPTIONS = {
  trace: option(traceOrPaths, 'Measure this trace instead of generating one.', {
    helpValue: '<file>',
    repeats: true,
    conflict: excluding({ seeds: '' }),
  }),
  seeds: option(
    wholeNumber(),
    "How many generated traces to average over. Unless given, the profile's own number, or more for a smaller run.",
  ),
  sample,
  seed,
  ...PAGE_OPTIONS,
};

export interface VerifyOptions extends Given<typeof VERIFY_OPTIONS>, CallOptions {}

/** Measures a profile's traces, or a given one, and holds the means against the profile's expected figures. */
export function verify(profile: Profile, options?: VerifyOptions): Promise<Verification> {
  return runCall(
    { name: 'verify', options: VERIFY_OPTIONS, counts: 'step' },
    options,
    ({ report, hideNames, ...how }) => {
      const check = (trace?: Trace) =>
        withPage(
          { report, hideNames },
          () => measure(soundProfile(profile), { ...how, trace }),
          async (verification, path, page) => {
            reportStep('Drawing the report', 0, Number.NaN);
            const { writeVerificationReport } = await import('../report/verify/page.js');
            await writeVerificationReport(verification, profile, path, { ...page, trace });
          },
        );
      // The page goes through the trace again, so one copy serves both.
      return how.trace && report ? withRecording(how.trace, check) : check(how.trace);
    },
  );
}
