import type { PageOptions } from '../report/html/page.js';
import { type CautionFields, withoutRepeats } from '../support/caution.js';
import { claimOutput } from '../support/output-guard.js';
import { withListeners, withOwnCautions } from '../support/running-call.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { earlierCautions } from './call.js';
import { type Checked, inGroup, option } from './options/table.js';
import { checked, yesOrNo } from './options/values.js';

const pageFile = checked<string>(
  'a file name, such as report.html',
  (path) => typeof path === 'string' && path !== '' && path !== '-',
);

export const hideNames = option(
  yesOrNo,
  'Leave the names of files, users, inputs and rules out of the page, so that it can be passed on.',
  { helpGroup: 'output' },
);

export const PAGE_OPTIONS = inGroup('output', {
  report: option(pageFile, 'Also draw the results in this HTML file.', { helpValue: '<file>' }),
  hideNames: { ...hideNames, needs: 'report' },
});

/** For `work` that goes through a trace which a page then goes through again: a pipe is copied first. */
export function rereadable<Result>(trace: Trace, work: (trace: Trace) => Promise<Result>): Promise<Result> {
  return trace.repeatable ? work(trace) : withRecording(trace, work);
}

/** Does `work` and, if a page was asked for, has `draw` write it with the cautions that were raised. */
export async function withPage<Result>(
  { report, hideNames }: Checked<typeof PAGE_OPTIONS>,
  work: () => Promise<Result>,
  draw: (result: Result, path: string, page: PageOptions) => Promise<void>,
): Promise<Result> {
  if (report === undefined) return work();
  claimOutput(report, 'page');
  const cautions: CautionFields[] = [];
  const onCaution = withoutRepeats((caution) => cautions.push(caution));
  earlierCautions().forEach(onCaution);
  const result = await withListeners({ onCaution }, work);
  // The replays behind a chart may raise cautions that are not the result's.
  await withOwnCautions({ onCaution }, () => draw(result, report, { cautions, hideNames }));
  return result;
}
