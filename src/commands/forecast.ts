import { BaseCommand, example } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../cli/flags.js';
import { siteNamed, TRACE_FLAGS, traceArgs } from '../cli/inputs.js';
import { FORECAST_OPTIONS, forecast } from '../library/forecast.js';
import { forecastAnswer } from '../report/forecast/answer.js';

const { days, shard, users, growth, sharing, ...sourceFlags } = TRACE_FLAGS;
const FLAGS = { ...FORECAST_OPTIONS, ...sourceFlags, ...OUTPUT_FLAGS };

export default class Forecast extends BaseCommand {
  static override summary = 'See the data, disk, drives and cost of the years to come.';
  static override description =
    'It starts from a log, a listing, a directory, a profile or past totals. With a target it finds the disk that each year ' +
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
  static override commonFlags = [
    'years',
    'growth',
    'history',
    'add',
    'keep',
    'users',
    'miss-ratio',
    'hierarchy',
    'own',
    'profile',
    'report',
    'json',
  ];
  static override strict = false;
  static override args = traceArgs;
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    // The forecast makes these changes itself, and to a log as well as to a profile.
    const unchanged = { users: undefined, growth: undefined, sharing: undefined };
    const isHistoryAlone = flags.history !== undefined && paths.length === 0 && flags.profile === undefined;
    const { trace, earlier } = isHistoryAlone
      ? {}
      : await siteNamed(paths, { ...flags, ...unchanged }).catch(async (cause) => {
          const { mistakenHistory } = await import('../cli/not-a-trace.js');
          throw (await mistakenHistory(paths, cause)) ?? cause;
        });
    await this.printWithFiles(flags, forecastAnswer(await forecast(trace, { ...flags, earlier })));
  }
}
