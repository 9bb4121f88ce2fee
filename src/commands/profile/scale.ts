import { Flags } from '@oclif/core';
import { BaseCommand, example } from '../../cli/base-command.js';
import { profileArgs, profileFlags, profileFromFlags } from '../../cli/profile-flags.js';
import { writeProfile } from '../../model/write-profile.js';
import { withFiguresRestated } from '../../verify/figures.js';

export default class ProfileScale extends BaseCommand {
  static override summary = 'Write a profile for more users or days.';
  static override examples = [example('Three times the users', 'profile scale slac-1977 --users 3x -o tripled.json')];
  static override args = profileArgs;
  static override flags = {
    output: Flags.string({
      char: 'o',
      description: 'The JSON or YAML file to write, or - for standard output.',
      helpValue: '<file>',
      default: '-',
    }),
    ...profileFlags,
  };

  protected async execute(): Promise<void> {
    const { args, flags } = await this.parse(ProfileScale);
    const { profile } = await profileFromFlags(args.profile, flags);
    const scaled = withFiguresRestated(profile);
    await writeProfile(scaled, flags.output);
    const dropped = Object.keys(profile.expected?.figures ?? {}).filter((key) => !scaled.expected?.figures[key]);
    if (dropped.length > 0) this.note(`Left out, since they do not apply at this scale: ${dropped.join(', ')}.`);
  }
}
