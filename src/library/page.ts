import type { PageOptions } from '../report/html/page.js';
import { type CautionFields, withoutRepeats } from '../support/caution.js';
import { InputError } from '../support/errors.js';
import { claimOutput } from '../support/output-guard.js';
import { withListeners } from '../support/running-call.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { text, yesOrNo } from './options/values.js';

export interface PageRequest {
  /** Also draws the result in this HTML file. */
  report?: string;
  /** Leaves the names of files, users, inputs and rules out of that page. */
  hideNames?: boolean;
}

export const PAGE_OPTIONS = { report: text, hideNames: yesOrNo };

export function checkPageRequest({ report, hideNames }: PageRequest): void {
  if (hideNames && report === undefined)
    throw new InputError('hideNames needs report, since only the page leaves names out.');
}

/** For `work` that goes through a trace which a page then goes through again: a pipe is copied first. */
export function rereadable<Result>(trace: Trace, work: (trace: Trace) => Promise<Result>): Promise<Result> {
  return trace.repeatable ? work(trace) : withRecording(trace, work);
}

/** Does `work` and, if a page was asked for, has `draw` write it with the cautions that were raised. */
export async function withPage<Result>(
  { report, hideNames }: PageRequest,
  work: () => Promise<Result>,
  draw: (result: Result, path: string, page: PageOptions) => Promise<void>,
): Promise<Result> {
  checkPageRequest({ report, hideNames });
  if (report === undefined) return work();
  claimOutput(report, 'page');
  const cautions: CautionFields[] = [];
  return withListeners({ onCaution: withoutRepeats((caution) => cautions.push(caution)) }, async () => {
    const result = await work();
    await draw(result, report, { cautions, hideNames });
    return result;
  });
}
