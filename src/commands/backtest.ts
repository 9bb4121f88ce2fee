import { BaseCommand, example } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../cli/flags.js';
import { TRACE_FLAGS, traceArgs, traceNamed } from '../cli/inputs.js';
import { BACKTEST_OPTIONS, backtest } from '../library/backtest.js';
import { backtestAnswer } from '../report/backtest/answer.js';

const FLAGS = { ...TRACE_FLAGS, ...BACKTEST_OPTIONS, ...OUTPUT_FLAGS };

export default class Backtest extends BaseCommand {
  static override summary = 'Test how well a part of a log predicts the whole.';
  static override description =
    'It fits a profile to a third of the users, or of the time, and predicts three times as much. Each prediction ' +
    'is shown beside what really happened, and beside the guess that nothing changes. On a trace of 15 months or more it also forecasts the last years.';
  static override examples = [
    example('Can this log be scaled up? Draw the answer too', 'backtest access.log --report backtest.html'),
  ];
  static override commonFlags = ['miss-ratio', 'policy', 'hierarchy', 'report', 'json'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    await this.printWithFiles(flags, backtestAnswer(await backtest(await traceNamed(paths, flags), flags)));
  }
}
