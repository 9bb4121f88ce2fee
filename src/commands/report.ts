import { resolve } from 'node:path';
import { BaseCommand, example, reportLine } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../cli/flags.js';
import { TRACE_FLAGS, traceArgs, traceNamed } from '../cli/inputs.js';
import { option } from '../library/options/table.js';
import { file } from '../library/options/values.js';
import { REPORT_OPTIONS, writeReport } from '../library/report.js';
import { withRangeColumns } from '../report/csv.js';
import { ifSampled } from '../report/ranges.js';
import { isStandardOutput } from '../support/descriptors.js';

const FLAGS = {
  output: option(file, 'The HTML file to write, or - for standard output.', {
    char: 'o',
    flagDefault: 'filetide-report.html',
  }),
  ...TRACE_FLAGS,
  ...REPORT_OPTIONS,
  ...OUTPUT_FLAGS,
};

export default class Report extends BaseCommand {
  static override summary = 'Put the answers and their charts in one HTML page.';
  static override description = 'The page opens with the best policy and the disk it needs for 10%, 5% and 1% misses.';
  static override examples = [
    example('A page about a web log', 'report access.log -o report.html'),
    example(
      'With the cost of a bucket',
      'report --profile open-data-bucket --users 5 --policy lru --hierarchy s3-lifecycle -o report.html',
    ),
  ];
  static override commonFlags = ['output', 'policy', 'hierarchy', 'profile', 'hide-names'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    const { output } = flags;
    const summary = await writeReport(await traceNamed(paths, flags), output, flags);
    if (isStandardOutput(output)) return;
    await this.print(flags, {
      json: { report: resolve(output), ...summary },
      rows: summary.results.flatMap(({ policy, needs }) => needs.map((need) => withRangeColumns({ policy, ...need }))),
      headline: ifSampled([summary], summary.answer.split('\n')),
      notes: [...summary.notes, reportLine(output)],
    });
  }
}
