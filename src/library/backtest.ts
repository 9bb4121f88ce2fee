import { type BacktestOptions as HowToBacktest, backtest as run } from '../backtest/backtest.js';
import type { Backtest } from '../backtest/backtest-result.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, runCall } from './call.js';
import { BACKTEST_OPTIONS } from './options/backtesting.js';
import { aTrace } from './options/reading.js';
import type { Given } from './options/table.js';
import { PAGE_OPTIONS, type PageRequest, withPage } from './page.js';

export interface BacktestOptions extends HowToBacktest, PageRequest, CallOptions {}

const OPTIONS = { ...BACKTEST_OPTIONS, ...PAGE_OPTIONS };

/** Fits a third of a trace's users, and the first third of its time, and holds what each predicts against the whole. */
export function backtest(
  trace: Trace,
  options?: BacktestOptions | (Given<typeof OPTIONS> & CallOptions),
): Promise<Backtest> {
  return runCall({ name: 'backtest', options: OPTIONS, counts: 'step' }, options, ({ report, hideNames, ...how }) =>
    withPage(
      { report, hideNames },
      () => run(argument('trace', aTrace, trace), how),
      async (...page) => (await import('../report/backtest/page.js')).writeBacktestReport(...page),
    ),
  );
}
