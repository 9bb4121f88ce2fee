import { BaseCommand, example } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../cli/flags.js';
import { TRACE_FLAGS, traceArgs, traceNamed } from '../cli/inputs.js';
import { DRIVE_OPTIONS, drive } from '../library/drive.js';
import { driveAnswer } from '../report/drive.js';

const FLAGS = { ...DRIVE_OPTIONS, ...TRACE_FLAGS, ...OUTPUT_FLAGS };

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
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    const result = await drive(await traceNamed(paths, flags), flags);
    for (const warning of result.warnings) this.note(warning);
    await this.print(flags, driveAnswer(result));
  }
}
