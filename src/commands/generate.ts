import { BaseCommand, example } from '../cli/base-command.js';
import { flagsOf, refusedSample, traceOutput } from '../cli/flags.js';
import { profileArgs, traceNamed } from '../cli/inputs.js';
import { GENERATE_OPTIONS, PROFILE_OPTIONS } from '../library/options/workload.js';
import { WRITE_OPTIONS, writeTrace } from '../library/write.js';
import { withGeneratorReady } from '../model/generator-thread.js';

const FLAGS = {
  output: traceOutput,
  ...WRITE_OPTIONS,
  ...PROFILE_OPTIONS,
  ...GENERATE_OPTIONS,
  sample: refusedSample(
    'a written trace cannot say how many files each stands for. Use --shard for a part, or give --profile and --sample to replay.',
  ),
};

export default class Generate extends BaseCommand {
  static override summary = 'Write a synthetic trace from a profile.';
  static override examples = [
    example('A month of a computer centre', 'generate slac-1977 --days 30 -o month.csv'),
    example('A week with three times the users', 'generate slac-1977 --days 7 --users 3x -o tripled.parquet'),
    example('For libCacheSim', 'generate slac-1977 --days 30 --format oracleGeneral -o month.bin'),
  ];
  static override commonFlags = ['output', 'days', 'users', 'seed', 'format'];
  static override args = profileArgs();
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [[source], flags] = await this.commandLine(FLAGS);
    // The size is not known until the profile has been read, by when the thread should be ready.
    await withGeneratorReady(Infinity, async () => {
      const { notes } = await writeTrace(await traceNamed([], { ...flags, profile: source }), flags.output, flags);
      for (const line of notes) this.note(line);
    });
  }
}
