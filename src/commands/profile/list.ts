import { BaseCommand, example } from '../../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../../cli/flags.js';
import { listProfiles } from '../../library/profiles.js';
import { profileList } from '../../report/lists.js';

export default class ProfileList extends BaseCommand {
  static override summary = 'List the workloads that come with filetide.';
  static override examples = [example('Find one like yours', 'profile list')];
  static override flags = flagsOf(OUTPUT_FLAGS);

  protected async execute(): Promise<void> {
    const [, flags] = await this.commandLine(OUTPUT_FLAGS);
    await this.print(flags, profileList(await listProfiles()));
  }
}
