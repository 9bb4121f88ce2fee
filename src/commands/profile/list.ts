import { BaseCommand, example, outputFlags } from '../../cli/base-command.js';
import { table } from '../../report/answer.js';
import { shippedNames } from '../../support/package-files.js';
import { formatNumber } from '../../support/units.js';
import { loadProfile } from '../../verify/open-profile.js';

export default class ProfileList extends BaseCommand {
  static override summary = 'List the workloads that come with filetide.';
  static override examples = [example('Find one like yours', 'profile list')];
  static override flags = outputFlags;

  protected async execute(): Promise<void> {
    const { flags } = await this.parse(ProfileList);
    const profiles = await Promise.all(
      shippedNames('profiles').map(async (name) => {
        const { users, days, description = '' } = await loadProfile(name);
        return { name, users: users.count, days, description };
      }),
    );
    const list = table(profiles, [
      { title: 'Profile', text: true, cell: ({ name }) => name },
      { title: 'Users', cell: ({ users }) => formatNumber(users) },
      { title: 'Days', cell: ({ days }) => formatNumber(days) },
      { title: 'What it models', text: true, cell: ({ description }) => description.split(/(?<=\.) /)[0] },
    ]);
    await this.print(flags, { json: { profiles }, rows: profiles, details: () => [list] });
  }
}
