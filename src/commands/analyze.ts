import { BaseCommand, example } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS, refusedSample } from '../cli/flags.js';
import { TRACE_FLAGS, traceArgs, traceNamed } from '../cli/inputs.js';
import { analyze } from '../library/analyze.js';
import { option } from '../library/options/table.js';
import { oneOf } from '../library/options/values.js';
import { analysisAnswer } from '../report/analyze/answer.js';
import { ANALYSIS_TABLES, analysisTable } from '../report/analyze/rows.js';

const FLAGS = {
  table: option(oneOf(Object.keys(ANALYSIS_TABLES)), 'Print one table in full. Without it, --csv prints the summary.', {
    helpValue: '<name>',
    helpGroup: 'output',
  }),
  ...TRACE_FLAGS,
  ...OUTPUT_FLAGS,
  sample: refusedSample(
    'its distributions and tests need every file. "filetide report --sample 1%" estimates the totals.',
  ),
};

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
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    const analysis = await analyze(await traceNamed(paths, flags));
    await this.print(flags, flags.table ? analysisTable(analysis, flags.table) : analysisAnswer(analysis));
  }
}
