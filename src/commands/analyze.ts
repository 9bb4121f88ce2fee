import { Flags } from '@oclif/core';
import { analyze } from '../analyze/analyze.js';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { refusedSampleFlags } from '../cli/sample-flags.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { analysisReport } from '../report/analyze/answer.js';
import { ANALYSIS_TABLES, analysisTable } from '../report/analyze/rows.js';

export default class Analyze extends BaseCommand {
  static override summary = 'Describe a log or listing: sizes, ages, cold data, load, users.';
  static override examples = [
    example('What is in a web log?', 'analyze access.log'),
    example('How much of the data is cold, and whose is it?', 'analyze listing.csv'),
    example(
      'One table of a generated month, for a spreadsheet',
      'analyze --profile slac-1977 --days 30 --table idle-time --csv',
    ),
  ];
  static override commonFlags = ['table', 'profile', 'columns', 'json'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = {
    table: Flags.string({
      description: 'Print one table in full. Without it, --csv prints the summary.',
      helpValue: '<name>',
      options: Object.keys(ANALYSIS_TABLES),
      helpGroup: 'output',
    }),
    ...traceFlags,
    ...outputFlags,
    ...refusedSampleFlags(
      'its distributions and tests need every file. "filetide report --sample 1%" estimates the totals.',
    ),
  };

  protected async execute(): Promise<void> {
    const { argv, flags } = await this.parse(Analyze);
    const analysis = await analyze(await traceFromFlags(argv, flags));
    await this.print(flags, flags.table ? analysisTable(analysis, flags.table) : analysisReport(analysis));
  }
}
