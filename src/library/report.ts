import { type ReportSummary, writeReport as write } from '../report/trace/page.js';
import { claimOutput } from '../support/output-guard.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, earlierCautions, runCall } from './call.js';
import { aTrace } from './options/reading.js';
import { HIERARCHY_CHOICE, REPLAY_OPTIONS, replayOptionsOf } from './options/replaying.js';
import { type Given, reworded } from './options/table.js';
import { text } from './options/values.js';
import { hideNames } from './page.js';

export const REPORT_OPTIONS = {
  ...REPLAY_OPTIONS,
  policy: reworded(
    REPLAY_OPTIONS.policy,
    'The policies to compare, such as lru,sieve,./mine.ts. Six common ones unless given.',
  ),
  ...HIERARCHY_CHOICE,
  hideNames,
};

export interface ReportOptions extends Given<typeof REPORT_OPTIONS>, CallOptions {}

/** Replays and analyses a trace, and writes one self-contained HTML page about it. */
export function writeReport(trace: Trace, path: string, options?: ReportOptions): Promise<ReportSummary> {
  return runCall({ name: 'writeReport', options: REPORT_OPTIONS, counts: 'step' }, options, (how) => {
    const source = argument('trace', aTrace, trace);
    claimOutput(argument('path', text, path), 'page');
    return write(source, path, replayOptionsOf(how), earlierCautions());
  });
}
