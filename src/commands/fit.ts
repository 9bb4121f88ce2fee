import { BaseCommand, example, reportLine } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS, refusedSample } from '../cli/flags.js';
import { siteNamed, TRACE_FLAGS, traceArgs } from '../cli/inputs.js';
import { FIT_OPTIONS, fit } from '../library/fit.js';
import { fitAnswer } from '../report/fit/answer.js';
import { listingFitAnswer } from '../report/fit/listing.js';
import { isStandardOutput } from '../support/descriptors.js';

const FLAGS = {
  ...FIT_OPTIONS,
  ...TRACE_FLAGS,
  ...OUTPUT_FLAGS,
  sample: refusedSample(
    'a profile is fitted to every file. Fit a shorter log, or give --sample to what replays the profile.',
  ),
};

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
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    const { trace, earlier } = await siteNamed(paths, flags);
    const { profile, ...fidelity } = await fit(trace, { ...flags, earlier });
    const { listing } = fidelity;
    const report = listing ? listingFitAnswer({ ...fidelity, listing }) : fitAnswer(fidelity);
    if (isStandardOutput(flags.output)) this.printAsNote(report);
    else {
      await this.print(flags, report);
      if (listing && !flags.json && !flags.csv)
        this.note(`For a rule's recalls: filetide replay --profile ${flags.output} --policy threshold:days=90`);
      if (!fidelity.passed)
        this.note(`${flags.output} is written, but it misses a bound, so "filetide verify" fails it.`);
    }
    if (flags.report) this.note(reportLine(flags.report));
  }
}
