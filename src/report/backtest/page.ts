import type { Backtest } from '../../backtest/backtest-result.js';
import { asShown } from '../hide-names.js';
import { type PageOptions, titleOf, writePage } from '../html/page.js';
import { RANGE_NOTE } from '../ranges.js';
import { backtestAnswer } from './answer.js';

const HOW_TESTED = {
  users:
    'The users were parted into three groups. A profile fitted to each group alone was scaled to three times its users.',
  days: 'A profile fitted to the first third of the time was run for three times as long.',
};

export function writeBacktestReport(given: Backtest, path: string, page: PageOptions): Promise<void> {
  const { backtest, cautions } = asShown({ backtest: given }, page);
  const title = `Backtest of ${titleOf(backtest.trace)}`;
  const notes = backtest.results
    .map(({ scaled }) => HOW_TESTED[scaled])
    .concat(backtest.results[0].coverage ? RANGE_NOTE : []);
  const subtitle = 'How well a profile fitted to a third of the trace predicts the whole of it.';
  return writePage({ ...backtestAnswer(backtest), title, subtitle, notes, cautions }, path, page);
}
