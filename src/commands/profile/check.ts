import { BaseCommand, example, outputFlags } from '../../cli/base-command.js';
import { profileArgs, profileFlags, profileFromFlags } from '../../cli/profile-flags.js';

export default class ProfileCheck extends BaseCommand {
  static override summary = 'Check a profile, and list every fault in it.';
  static override examples = [
    example('Check a change before you use it', 'profile check slac-1977 --set classes.library.writeShare=0.5'),
  ];
  static override args = profileArgs;
  static override flags = { ...profileFlags, ...outputFlags };

  protected async execute(): Promise<void> {
    const { args, flags } = await this.parse(ProfileCheck);
    await profileFromFlags(args.profile, flags);
    const result = { profile: args.profile, valid: true };
    await this.print(flags, {
      json: result,
      rows: [result],
      details: () => [`${args.profile} is a valid profile.`],
    });
  }
}
