import { BaseCommand, example } from '../../cli/base-command.js';
import { flagsOf } from '../../cli/flags.js';
import { asProfile, profileArgs } from '../../cli/inputs.js';
import { SCALE_OPTIONS, scaleProfile } from '../../library/profiles.js';

export default class ProfileScale extends BaseCommand {
  static override summary = 'Write a profile for more users or days.';
  static override examples = [example('Three times the users', 'profile scale slac-1977 --users 3x -o tripled.json')];
  static override args = profileArgs();
  static override flags = flagsOf(SCALE_OPTIONS);

  protected async execute(): Promise<void> {
    const [[source], flags] = await this.commandLine(SCALE_OPTIONS);
    await asProfile(source, scaleProfile(source, flags));
  }
}
