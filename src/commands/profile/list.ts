import { BaseCommand, example } from '../../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../../cli/flags.js';
import { listProfiles } from '../../library/profiles.js';
import { table } from '../../report/answer.js';
import { formatNumber } from '../../support/units.js';

export default class ProfileList extends BaseCommand {
  static override summary = 'List the workloads that come with filetide.';
  static override examples = [example('Find one like yours', 'profile list')];
  static override flags = flagsOf(OUTPUT_FLAGS);

  protected async execute(): Promise<void> {
    const [, flags] = await this.commandLine(OUTPUT_FLAGS);
    const profiles = await listProfiles();
    const list = table(profiles, [
      { title: 'Profile', text: true, cell: ({ name }) => name },
      { title: 'Users', cell: ({ users }) => formatNumber(users) },
      { title: 'Days', cell: ({ days }) => formatNumber(days) },
      { title: 'What it models', text: true, cell: ({ description }) => description.split(/(?<=\.) /)[0] },
    ]);
    await this.print(flags, { json: { profiles }, rows: profiles, details: () => [list] });
  }
}
