import { BaseCommand, EXIT_FAILED_VERIFICATION, example } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../cli/flags.js';
import { profileArgs, profileNamed, traceInFiles } from '../cli/inputs.js';
import { READ_OPTIONS } from '../library/options/reading.js';
import { option } from '../library/options/table.js';
import { yesOrNo } from '../library/options/values.js';
import { PROFILE_OPTIONS } from '../library/options/workload.js';
import { VERIFY_OPTIONS, verify } from '../library/verify.js';
import { measureList } from '../report/lists.js';
import { verificationAnswer } from '../report/verify/answer.js';
import { InputError } from '../support/errors.js';
import { MEASURES } from '../verify/measures/index.js';

const FLAGS = {
  ...PROFILE_OPTIONS,
  ...VERIFY_OPTIONS,
  listMeasures: option(yesOrNo, "List what a profile's figures can measure."),
  ...READ_OPTIONS,
  ...OUTPUT_FLAGS,
};

export default class Verify extends BaseCommand {
  static override summary = 'Check a profile against the figures of the real system.';
  static override description =
    'It exits with 1 if a figure that decides the verdict is too far off, or if most have too little data to be ' +
    'tested.';
  static override examples = [
    example("Check a profile against its source's figures", 'verify textbook'),
    example('Show every figure, and draw them in a page', 'verify textbook --all --report report.html'),
  ];
  static override commonFlags = ['all', 'report', 'seeds', 'trace', 'json'];
  static override args = profileArgs(false);
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [[source], flags] = await this.commandLine(FLAGS);
    if (flags.listMeasures) return this.print(flags, measureList(MEASURES));
    if (source === undefined)
      throw new InputError('Name a profile, such as slac-1977. "filetide profile list" shows them.');
    const profile = await profileNamed(source, flags);
    const verification = await verify(profile, {
      ...flags,
      trace: flags.trace && (await traceInFiles(flags.trace, flags)),
    });
    if (!verification.passed) process.exitCode = EXIT_FAILED_VERIFICATION;
    await this.printWithFiles(flags, verificationAnswer(verification));
  }
}
