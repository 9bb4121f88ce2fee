import { Flags, type Interfaces } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { reportFlags, reportLine } from '../cli/report-flags.js';
import { refusedSampleFlags } from '../cli/sample-flags.js';
import { siteFlags, siteFromFlags } from '../cli/site-flags.js';
import { clearProgress } from '../cli/standard-streams.js';
import { traceArgs } from '../cli/trace-flags.js';
import type { FitResult } from '../fit/fit.js';
import { fitAny } from '../fit/fit-any.js';
import { writeProfile } from '../model/write-profile.js';
import { fidelityReport } from '../report/fit/answer.js';
import { listingFitReport } from '../report/fit/listing.js';
import { isStandardOutput } from '../support/descriptors.js';
import { claimOutput } from '../support/output-guard.js';
import { withSpool } from '../trace/readers/spool.js';

export default class Fit extends BaseCommand {
  static override summary = 'Turn a log, a listing or a directory into a small profile.';
  static override description =
    'For a log, it prints how closely the profile follows the original. For a listing or a directory, it infers the reads from the idle times, and prints how much is idle.';
  static override examples = [
    example('Fit a web log', 'fit access.log -o site.json'),
    example('Then size a cache for three times the users', 'plan --profile site.json --users 3x --miss-ratio 30%'),
    example('Fit a listing, where there is no log', 'fit listing.csv -o site.yaml'),
    example('Then see what a 90-day rule saves and recalls', 'replay --profile site.yaml --policy threshold:days=90'),
  ];
  static override commonFlags = ['output', 'report', 'columns'];
  static override strict = false;
  static override args = traceArgs;
  static override flags = {
    output: Flags.string({
      char: 'o',
      description: 'The JSON or YAML file to write, or - for standard output.',
      helpValue: '<file>',
      default: '-',
    }),
    ...siteFlags,
    ...reportFlags,
    ...outputFlags,
    ...refusedSampleFlags(
      'a profile is fitted to every file. Fit a shorter log, or give --sample to what replays the profile.',
    ),
  };

  protected async execute(): Promise<void> {
    const { argv, flags } = await this.parse(Fit);
    const { trace, options } = await siteFromFlags(argv, flags);
    claimOutput(flags.output, 'profile');
    if (flags.report) claimOutput(flags.report, 'page');
    // The report goes through the trace again, which a pipe would not allow.
    await withSpool(trace, async (real) => {
      const result = await fitAny(real, options);
      await this.deliver(result, flags);
      if (!flags.report) return;
      const { writeFitReport } = await import('../report/fit/page.js');
      await writeFitReport(result, real, flags.report, { cautions: this.cautions, hideNames: flags['hide-names'] });
      this.note(reportLine(flags.report));
    });
  }

  private async deliver(
    { profile, ...fidelity }: FitResult,
    flags: Interfaces.InferredFlags<typeof Fit.flags>,
  ): Promise<void> {
    clearProgress();
    await writeProfile(profile, flags.output);
    const { listing } = fidelity;
    const report = listing ? listingFitReport({ ...fidelity, listing }) : fidelityReport(fidelity);
    if (isStandardOutput(flags.output)) return this.printAsNote(report);
    await this.print(flags, report);
    if (listing && !flags.json && !flags.csv)
      this.note(`For a rule's recalls: filetide replay --profile ${flags.output} --policy threshold:days=90`);
    if (!fidelity.passed)
      this.note(`${flags.output} is written, but it misses a bound, so "filetide verify" fails it.`);
  }
}
