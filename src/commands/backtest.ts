import { Flags } from '@oclif/core';
import { backtest } from '../backtest/backtest.js';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { rangeFlags } from '../cli/profile-flags.js';
import { reportFlags, reportLine } from '../cli/report-flags.js';
import { sampleFlags } from '../cli/sample-flags.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { REPEATABLE } from '../cli/value-flags.js';
import { BACKTEST_OPTIONS } from '../library/options/backtesting.js';
import { readFlagValues } from '../library/options/table.js';
import { backtestReport } from '../report/backtest/answer.js';
import { claimOutput } from '../support/output-guard.js';

export default class Backtest extends BaseCommand {
  static override summary = 'Test how well a part of a log predicts the whole.';
  static override description =
    'It fits a profile to a third of the users, or of the time, and predicts three times as much. Each prediction ' +
    'is shown beside what really happened, and beside the guess that nothing changes.';
  static override examples = [
    example('Can this log be scaled up?', 'backtest access.log'),
    example(
      'The same for a generated archive, with charts',
      'backtest --profile nssdc-1994 --days 60 --users 600 --report backtest.html',
    ),
  ];
  static override commonFlags = ['miss-ratio', 'policy', 'report', 'json'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = {
    policy: Flags.string({
      description: 'The policy to predict for. It must have a disk of fixed size. lru unless given.',
      helpValue: '<name>',
    }),
    'miss-ratio': Flags.string({
      description:
        'Also predict the disk for these miss ratios, such as 5%,10%. Some that suit the trace unless given.',
      helpValue: '<ratio>',
      ...REPEATABLE,
    }),
    ...traceFlags,
    ...sampleFlags,
    ...rangeFlags,
    ...reportFlags,
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { argv, flags } = await this.parse(Backtest);
    const options = await readFlagValues(BACKTEST_OPTIONS, flags);
    const trace = await traceFromFlags(argv, flags);
    if (flags.report) claimOutput(flags.report, 'page');
    const result = await backtest(trace, options);
    await this.print(flags, backtestReport(result));
    if (!flags.report) return;
    const { writeBacktestReport } = await import('../report/backtest/page.js');
    await writeBacktestReport(result, flags.report, {
      cautions: this.cautions,
      hideNames: flags['hide-names'],
    });
    this.note(reportLine(flags.report));
  }
}
