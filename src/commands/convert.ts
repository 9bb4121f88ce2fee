import { BaseCommand, example } from '../cli/base-command.js';
import { flagsOf, traceOutput } from '../cli/flags.js';
import { TRACE_FLAGS, traceArgs, traceNamed } from '../cli/inputs.js';
import { option } from '../library/options/table.js';
import { yesOrNo } from '../library/options/values.js';
import { WRITE_OPTIONS, writeTrace } from '../library/write.js';
import { formatList } from '../report/lists.js';
import { listFormats } from '../trace/readers/descriptions/catalogue.js';

const FLAGS = {
  output: traceOutput,
  ...WRITE_OPTIONS,
  ...TRACE_FLAGS,
  listFormats: option(yesOrNo, 'List the formats that can be read, and stop.', { helpGroup: 'input' }),
};

export default class Convert extends BaseCommand {
  static override summary = 'Write a log or trace in another format, sorted by time.';
  static override description =
    'Several inputs are merged. Events of the same time keep their order, and a trace larger than memory is sorted ' +
    'through a temporary file in TMPDIR. For a trace that is already in order, --reorder 0 is faster.';
  static override examples = [
    example('See how a log is read, event by event', 'convert access.log -o events.csv'),
    example('Make it quicker to read next time', 'convert access.log -o events.parquet'),
    example('Which formats can be read?', 'convert --list-formats'),
  ];
  static override commonFlags = ['output', 'format', 'list-formats', 'columns'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    if (flags.listFormats) return this.print({}, formatList(listFormats()));
    const trace = await traceNamed(paths, { ...flags, reorder: flags.reorder ?? 'all' });
    for (const line of (await writeTrace(trace, flags.output, flags)).notes) this.note(line);
  }
}
