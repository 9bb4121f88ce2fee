import { Flags } from '@oclif/core';
import { BaseCommand, example } from '../cli/base-command.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { writeFlags, writeFromFlags } from '../cli/write-flags.js';
import { table } from '../report/answer.js';
import { isStandardOutput } from '../support/descriptors.js';
import { listFormats } from '../trace/readers/descriptions/catalogue.js';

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
  static override flags = {
    ...writeFlags,
    ...traceFlags,
    'list-formats': Flags.boolean({ description: 'List the formats that can be read, and stop.', helpGroup: 'input' }),
  };

  protected async execute(): Promise<void> {
    const { argv, flags } = await this.parse(Convert);
    if (flags['list-formats']) return this.printFormats();
    const trace = await traceFromFlags(argv, { ...flags, reorder: flags.reorder ?? 'all' });
    this.streamsResults = isStandardOutput(flags.output);
    await writeFromFlags(trace, flags);
  }

  private printFormats(): Promise<void> {
    const formats = listFormats();
    const list = table(formats, [
      { title: 'Format', text: true, cell: ({ name }) => name },
      { title: 'Kind', text: true, cell: ({ kind }) => kind },
      {
        title: 'Checked against',
        text: true,
        cell: ({ confirmed }) => (confirmed === 'nothing' ? 'unconfirmed' : confirmed),
      },
      { title: 'Reads', text: true, cell: ({ description }) => description },
    ]);
    return this.print({}, { json: { formats }, rows: formats, details: () => [list] });
  }
}
