import { Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { GivenFlags } from '../cli/given-flags.js';
import { archiveFlags, hierarchiesFromFlags, hierarchyFlags } from '../cli/hierarchy-flags.js';
import { rangeFlags } from '../cli/profile-flags.js';
import { replayFlags, replayOptionsFromFlags } from '../cli/replay-flags.js';
import { reportFlags, reportLine } from '../cli/report-flags.js';
import { siteFlags, siteFromFlags } from '../cli/site-flags.js';
import { targetFlags, targetsFromFlags } from '../cli/target-flags.js';
import { traceArgs } from '../cli/trace-flags.js';
import { REPEATABLE } from '../cli/value-flags.js';
import { forecast } from '../forecast/forecast.js';
import { DEFAULT_YEARS, FORECAST_OPTIONS } from '../library/options/forecasting.js';
import { readFlagValues } from '../library/options/table.js';
import { forecastReport } from '../report/forecast/answer.js';
import { claimOutput } from '../support/output-guard.js';

const { days: _days, shard: _shard, ...sourceFlags } = siteFlags;
/** The forecast makes these changes itself, and to a log as well as to a profile. */
const UNCHANGED = { users: undefined, growth: undefined, sharing: undefined, days: undefined, shard: undefined };

export default class Forecast extends BaseCommand {
  static override summary = 'See the data, disk, drives and cost of the years to come.';
  static override description =
    'It starts from a log, a listing, a directory or a profile. With a target it finds the disk that each year ' +
    'needs; without one it prices the storage as it is given. Every figure has a range.';
  static override examples = [
    example('How much data, if it all stays on disk?', 'forecast listing.csv --years 3'),
    example('The disk for a target, with 30% growth', 'forecast access.log --years 3 --growth 30% --miss-ratio 30%'),
    example('The bill of a bucket', 'forecast listing.csv --years 3 --hierarchy s3-lifecycle --report forecast.html'),
    example(
      'Disk and tape drives for twice the users',
      'forecast access.log --years 2 --users 2x --hierarchy disk-lto9 --miss-ratio 30% --tail-access-time 1h',
    ),
  ];
  static override commonFlags = ['years', 'growth', 'users', 'miss-ratio', 'hierarchy', 'profile', 'report', 'json'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = {
    years: Flags.string({
      description: `How many years to look ahead. ${DEFAULT_YEARS} unless given.`,
      helpValue: '<number>',
      helpGroup: 'workload',
    }),
    ...targetFlags,
    ...replayFlags,
    capacity: Flags.string({
      description: 'Keep the disk at this size, such as 500TB or 20% of the data, and see how it fares.',
      helpValue: '<size,...>',
      helpGroup: 'disk',
      ...REPEATABLE,
    }),
    ...hierarchyFlags,
    find: Flags.option({
      options: ['capacity', 'thresholds', 'drives'] as const,
      description:
        "What to search for. Unless given, a target finds a hierarchy's thresholds if it has rules, or else the size of its first tier and then its drives.",
      helpGroup: 'hierarchy',
    })(),
    ...archiveFlags,
    'rules-out': Flags.string({
      description: "Find the cheapest rules, and write them as the cloud provider's own lifecycle JSON.",
      helpValue: '<file>',
      helpGroup: 'hierarchy',
    }),
    ...sourceFlags,
    users: Flags.string({
      description: "How many users there are at the end, or a multiple of today's, such as 3x.",
      helpValue: '<number>|<n>x',
      helpGroup: 'workload',
    }),
    growth: Flags.string({
      description: 'How much the data grows in a year, such as 30%. As the trace or profile shows unless given.',
      helpValue: '<percent>',
      helpGroup: 'workload',
    }),
    sample: Flags.string({
      description: 'Replay this share of the files, such as 1%. Unless given, as many as take a few seconds.',
      helpValue: '<percent>',
      helpGroup: 'workload',
    }),
    ...rangeFlags,
    ...reportFlags,
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { argv, flags, raw } = await this.parse(Forecast);
    const rulesOut = flags['rules-out'];
    const options = {
      years: DEFAULT_YEARS,
      ...(await readFlagValues(FORECAST_OPTIONS, flags)),
      ...(await hierarchiesFromFlags(flags, new GivenFlags(raw))),
      ...(await replayOptionsFromFlags(flags)),
      policies: flags.policy,
      targets: await targetsFromFlags(flags),
      find: flags.find,
      archive: flags.archive,
      range: flags.range,
      rulesOut,
    };
    const { trace, options: fitting } = await siteFromFlags(argv, { ...flags, ...UNCHANGED });
    if (flags.report) claimOutput(flags.report, 'page');
    const result = await forecast(trace, { ...options, ...fitting });
    await this.printBesideRules(flags, forecastReport(result), rulesOut);
    if (!flags.report) return;
    const { writeForecastReport } = await import('../report/forecast/page.js');
    await writeForecastReport(result, flags.report, {
      cautions: this.cautions,
      hideNames: flags['hide-names'],
    });
    this.note(reportLine(flags.report));
  }
}
