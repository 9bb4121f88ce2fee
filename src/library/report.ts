import { type ReportOptions as HowToReport, type ReportSummary, writeReport as write } from '../report/trace/page.js';
import { claimOutput } from '../support/output-guard.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, runCall } from './call.js';
import { aTrace } from './options/reading.js';
import { HIERARCHY_CHOICE, REPLAY_OPTIONS, replayOptionsOf } from './options/replaying.js';
import type { Given } from './options/table.js';
import { text, yesOrNo } from './options/values.js';

export interface ReportOptions extends HowToReport, CallOptions {}

const REPORT_OPTIONS = { ...REPLAY_OPTIONS, ...HIERARCHY_CHOICE, range: yesOrNo, hideNames: yesOrNo };

/** Replays and analyses a trace, and writes one self-contained HTML page about it. */
export function writeReport(
  trace: Trace,
  path: string,
  options?: ReportOptions | (Given<typeof REPORT_OPTIONS> & CallOptions),
): Promise<ReportSummary> {
  return runCall(
    { name: 'writeReport', options: REPORT_OPTIONS, counts: 'step' },
    options,
    ({ hierarchies, set, ...how }) => {
      const source = argument('trace', aTrace, trace);
      claimOutput(argument('path', text, path), 'page');
      return write(source, path, { ...replayOptionsOf(how), hierarchies, set });
    },
  );
}
