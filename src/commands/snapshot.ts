import { Args, Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { REPEATABLE } from '../cli/value-flags.js';
import { SNAPSHOT_OPTIONS } from '../library/directories.js';
import { readFlagValues } from '../library/options/table.js';
import { snapshotTables } from '../report/snapshot.js';
import { snapshot } from '../snapshot/snapshot.js';
import { isStandardOutput } from '../support/descriptors.js';

export default class Snapshot extends BaseCommand {
  static override summary = 'Scan a folder for sizes and ages, or nightly for a trace.';
  static override description = 'It reads only names, sizes and times, and changes nothing in the folder.';
  static override examples = [
    example('How much here is cold?', 'snapshot .'),
    example('Add what changed since the last scan to a trace', 'snapshot . -o nightly.csv --hash-names --exclude .git'),
  ];
  static override args = {
    dir: Args.string({ description: 'The folder to scan.', required: true, ignoreStdin: true }),
  };
  static override flags = {
    output: Flags.string({
      char: 'o',
      description:
        'The CSV trace to start or add to. The last scan is kept beside it, in a .state file. - prints one scan.',
      helpValue: '<file>',
    }),
    'hash-names': Flags.boolean({ description: 'Write hashes in place of names. Later scans do as the first did.' }),
    exclude: Flags.string({
      description: 'A name, or a path from the folder, to leave out.',
      helpValue: '<name>',
      ...REPEATABLE,
    }),
    'one-file-system': Flags.boolean({ description: 'Leave out file systems mounted below the folder.' }),
    force: Flags.boolean({ description: 'Record the deletes even if a mount, or most of the files, has vanished.' }),
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { args, flags } = await this.parse(Snapshot);
    this.streamsResults = isStandardOutput(flags.output);
    const result = await snapshot(args.dir, await readFlagValues(SNAPSHOT_OPTIONS, flags));
    for (const warning of result.warnings) this.note(warning);
    if (flags.output === undefined) this.note('No trace was written. Give -o FILE to collect one.');
    if (!this.streamsResults) await this.print(flags, snapshotTables(result));
  }
}
