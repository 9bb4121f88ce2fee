import { BaseCommand, example } from '../cli/base-command.js';
import { generatedTrace, generateFlags, profileArgs } from '../cli/profile-flags.js';
import { refusedSampleFlags } from '../cli/sample-flags.js';
import { writeFlags, writeFromFlags } from '../cli/write-flags.js';
import { withGeneratorReady } from '../model/generator-thread.js';
import { isStandardOutput } from '../support/descriptors.js';

export default class Generate extends BaseCommand {
  static override summary = 'Write a synthetic trace from a profile.';
  static override examples = [
    example('A month of a computer centre', 'generate slac-1977 --days 30 -o month.csv'),
    example('A week with three times the users', 'generate slac-1977 --days 7 --users 3x -o tripled.parquet'),
    example('For libCacheSim', 'generate slac-1977 --days 30 --format oracleGeneral -o month.bin'),
  ];
  static override commonFlags = ['output', 'days', 'users', 'seed', 'format'];
  static override args = profileArgs;
  static override flags = {
    ...writeFlags,
    ...generateFlags,
    ...refusedSampleFlags(
      'a written trace cannot say how many files each stands for. Use --shard for a part, or give --profile and --sample to replay.',
    ),
  };

  protected async execute(): Promise<void> {
    const { args, flags } = await this.parse(Generate);
    this.streamsResults = isStandardOutput(flags.output);
    // The size is not known until the profile has been read, by when the thread should be ready.
    await withGeneratorReady(Infinity, async () => writeFromFlags(await generatedTrace(args.profile, flags), flags));
  }
}
