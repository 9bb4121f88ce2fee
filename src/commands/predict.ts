import { BaseCommand, example } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS, refusedSample } from '../cli/flags.js';
import { TRACE_FLAGS, traceArgs, traceNamed } from '../cli/inputs.js';
import { option } from '../library/options/table.js';
import { yesOrNo } from '../library/options/values.js';
import { PREDICT_OPTIONS, predict } from '../library/predict.js';
import { predictionAnswer, predictorList } from '../report/predict.js';

const FLAGS = {
  ...PREDICT_OPTIONS,
  listPredictors: option(yesOrNo, 'List the predictors, with their parameters and sources.'),
  ...TRACE_FLAGS,
  ...OUTPUT_FLAGS,
  sample: refusedSample('a predictor follows the order in which files are used, and a sample lacks most of them.'),
};

export default class Predict extends BaseCommand {
  static override summary = 'See how well the next file to be read can be guessed.';
  static override description =
    'The score is (correct − α × incorrect) / accesses, where α is what a wrong guess costs beside the gain of a ' +
    'right one.';
  static override examples = [
    example('Would prefetching help this site?', 'predict access.log --per-user'),
    example(
      'Tune a predictor',
      'predict --profile workstation --days 30 --predictor first-stable --sweep 1-20 --per-user',
    ),
  ];
  static override commonFlags = ['predictor', 'per-user', 'list-predictors', 'profile'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    if (flags.listPredictors) return this.print(flags, predictorList());
    const results = await predict(await traceNamed(paths, flags), flags);
    if (results[0].references === 0)
      this.note(`No read or write was scored${flags.warmup ? ' after the warm-up' : ''}.`);
    await this.print(flags, predictionAnswer(results, flags.eachUser ?? false));
  }
}
