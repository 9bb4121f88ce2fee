import { BaseCommand, example } from '../../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../../cli/flags.js';
import { profileArgs, profileNamed } from '../../cli/inputs.js';
import { PROFILE_OPTIONS } from '../../library/options/workload.js';

const FLAGS = { ...PROFILE_OPTIONS, ...OUTPUT_FLAGS };

export default class ProfileCheck extends BaseCommand {
  static override summary = 'Check a profile, and list every fault in it.';
  static override examples = [
    example('Check a change before you use it', 'profile check slac-1977 --set classes.library.writeShare=0.5'),
  ];
  static override args = profileArgs();
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [[source], flags] = await this.commandLine(FLAGS);
    await profileNamed(source, flags);
    const result = { profile: source, valid: true };
    await this.print(flags, { json: result, rows: [result], details: () => [`${source} is a valid profile.`] });
  }
}
