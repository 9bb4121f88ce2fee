import { Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { refusedSampleFlags } from '../cli/sample-flags.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { durationFlag, REPEATABLE } from '../cli/value-flags.js';
import { predict } from '../prefetch/predict.js';
import { parseSweep } from '../prefetch/sweep.js';
import { predictionTable, predictorList } from '../report/predict.js';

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
  static override flags = {
    predictor: Flags.string({
      description: 'The predictors to score, such as last,stable:m=3. All unless given.',
      helpValue: '<name,...>',
      ...REPEATABLE,
    }),
    sweep: Flags.string({
      description:
        'Try stable and first-stable at each m, such as 1-20. They trust an order once they have seen it m times in a row.',
      helpValue: '<range>',
    }),
    'per-user': Flags.boolean({ description: "Learn and predict each user's accesses apart from the others'." }),
    'each-user': Flags.boolean({ description: "As --per-user, and also print each user's scores." }),
    warmup: durationFlag({ description: 'Learn from this much of the start without scoring it.' }),
    'list-predictors': Flags.boolean({ description: 'List the predictors, with their parameters and sources.' }),
    ...traceFlags,
    ...outputFlags,
    ...refusedSampleFlags('a predictor follows the order in which files are used, and a sample lacks most of them.'),
  };

  protected async execute(): Promise<void> {
    const { argv, flags } = await this.parse(Predict);
    if (flags['list-predictors']) return this.print(flags, predictorList());
    const results = await predict(await traceFromFlags(argv, flags), {
      predictors: flags.predictor,
      sweep: flags.sweep === undefined ? undefined : parseSweep(flags.sweep),
      perUser: flags['per-user'] || flags['each-user'],
      warmup: flags.warmup,
    });
    if (results[0].references === 0)
      this.note(`No read or write was scored${flags.warmup ? ' after the warm-up' : ''}.`);
    await this.print(flags, predictionTable(results, flags['each-user']));
  }
}
