import { Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { positiveFlag } from '../cli/value-flags.js';
import { DEFAULT_CONCURRENCY, drive } from '../drive/drive.js';
import { DRIVE_OPTIONS } from '../library/directories.js';
import { readFlagValues } from '../library/options/table.js';
import { driveTable } from '../report/drive.js';

export default class Drive extends BaseCommand {
  static override summary = "Time a trace's reads and writes on a real folder.";
  static override examples = [
    example(
      'A week of work, with files a hundredth of their size',
      'drive --profile slac-1977 --days 7 --dir played --size-scale 0.01',
    ),
    example(
      'Keep to the times of the trace, a day in a second',
      'drive --profile slac-1977 --days 1 --dir paced --size-scale 0.01 --speed 86400',
    ),
    example(
      'Only fill a folder with files of realistic ages',
      'drive --profile slac-1977 --days 1 --dir aged --size-scale 0.01 --populate',
    ),
  ];
  static override commonFlags = ['dir', 'profile', 'size-scale', 'speed', 'concurrency', 'direct'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = {
    dir: Flags.string({
      description: 'Where to make the files: a new or empty folder, or one that drive made before.',
      helpValue: '<folder>',
      required: true,
    }),
    concurrency: Flags.integer({
      description: 'How many operations run at once.',
      helpValue: '<number>',
      default: DEFAULT_CONCURRENCY,
    }),
    speed: positiveFlag({
      description: "Keep to the trace's times, this many times faster. As fast as possible unless given.",
    }),
    'size-scale': positiveFlag({ description: 'Multiply every file size by this, such as 0.01 for a quick trial.' }),
    populate: Flags.boolean({
      description: 'Only make the files that are there when the trace starts, with their ages.',
    }),
    'keep-dates': Flags.boolean({
      description: "Give starting files the trace's own dates, rather than the same ages as of now.",
    }),
    fsync: Flags.boolean({ description: 'Flush each create and write to the device.' }),
    direct: Flags.boolean({ description: 'Bypass the page cache, with O_DIRECT.' }),
    ...traceFlags,
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { argv, flags } = await this.parse(Drive);
    const options = await readFlagValues(DRIVE_OPTIONS, flags);
    const result = await drive(await traceFromFlags(argv, flags), flags.dir, options);
    for (const warning of result.warnings) this.note(warning);
    await this.print(flags, driveTable(result));
  }
}
