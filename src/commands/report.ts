import { resolve } from 'node:path';
import { Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { GivenFlags } from '../cli/given-flags.js';
import { hierarchiesFromFlags, hierarchyFlags } from '../cli/hierarchy-flags.js';
import { rangeFlags } from '../cli/profile-flags.js';
import { replayFlags, replayOptionsFromFlags } from '../cli/replay-flags.js';
import { hideNamesFlags, reportLine } from '../cli/report-flags.js';
import { sampleFlags } from '../cli/sample-flags.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { REPEATABLE } from '../cli/value-flags.js';
import { withRangeColumns } from '../report/csv.js';
import { ifSampled } from '../report/ranges.js';
import { writeReport } from '../report/trace/page.js';
import { isStandardOutput } from '../support/descriptors.js';
import { claimOutput } from '../support/output-guard.js';

export default class Report extends BaseCommand {
  static override summary = 'Put the answers and their charts in one HTML page.';
  static override description = 'The page opens with the best policy and the disk it needs for 10%, 5% and 1% misses.';
  static override examples = [
    example('A page about a web log', 'report access.log -o report.html'),
    example(
      'With the cost of a bucket',
      'report --profile slac-1977 --days 60 --policy lru,min --hierarchy s3-lifecycle -o report.html',
    ),
  ];
  static override commonFlags = ['output', 'policy', 'hierarchy', 'profile', 'hide-names'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = {
    output: Flags.string({
      char: 'o',
      description: 'The HTML file to write, or - for standard output.',
      helpValue: '<file>',
      default: 'filetide-report.html',
    }),
    ...replayFlags,
    policy: Flags.string({
      description: 'The policies to compare, such as lru,sieve,./mine.ts. Six common ones unless given.',
      helpValue: '<name,...>',
      helpGroup: 'disk',
      ...REPEATABLE,
    }),
    ...hierarchyFlags,
    ...traceFlags,
    ...sampleFlags,
    ...rangeFlags,
    ...hideNamesFlags,
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { argv, flags, raw } = await this.parse(Report);
    const { output } = flags;
    const hierarchies = await hierarchiesFromFlags(flags, new GivenFlags(raw));
    const options = {
      ...(await replayOptionsFromFlags(flags)),
      policies: flags.policy,
      range: flags.range,
      hideNames: flags['hide-names'],
      ...hierarchies,
    };
    const trace = await traceFromFlags(argv, flags);
    claimOutput(output, 'page');
    const summary = await writeReport(trace, output, options, this.cautions);
    if (isStandardOutput(output)) return;
    await this.print(flags, {
      json: { report: resolve(output), ...summary },
      rows: summary.results.flatMap(({ policy, needs }) => needs.map((need) => withRangeColumns({ policy, ...need }))),
      headline: ifSampled([summary], summary.answer.split('\n')),
      notes: [...summary.notes, reportLine(output)],
    });
  }
}
