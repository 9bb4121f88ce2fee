import { BaseCommand, example } from '../../cli/base-command.js';
import { flagsOf } from '../../cli/flags.js';
import { profileArgs, profileNamed } from '../../cli/inputs.js';
import { option } from '../../library/options/table.js';
import { yesOrNo } from '../../library/options/values.js';
import { PROFILE_OPTIONS } from '../../library/options/workload.js';
import { writeProfile } from '../../library/profiles.js';

const FLAGS = { ...PROFILE_OPTIONS, json: option(yesOrNo, 'Print JSON, as it does anyway.') };

export default class ProfileShow extends BaseCommand {
  static override summary = 'Print a profile in full as JSON, to read it or start your own.';
  static override examples = [
    example('One that builds on another, with both merged', 'profile show slac-1977-no-libraries'),
  ];
  static override args = profileArgs();
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [[source], flags] = await this.commandLine(FLAGS);
    await writeProfile(await profileNamed(source, flags), '-');
  }
}
