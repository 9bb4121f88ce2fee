import { Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../../cli/base-command.js';
import { initProfile } from '../../fit/facts/init.js';
import { DEFAULT_LIKE } from '../../fit/facts/like.js';
import { INIT_OPTIONS } from '../../library/options/facts.js';
import { flagOf, readFlagValues } from '../../library/options/table.js';
import { factsReport } from '../../report/facts.js';
import { isStandardOutput } from '../../support/descriptors.js';

const fact = (description: string, helpValue: string) => Flags.string({ description, helpValue });

export default class ProfileInit extends BaseCommand {
  static override summary = 'Write a profile from a few facts about your site.';
  static override description =
    'Leave out any fact that you do not know. The profile marks each value as given or assumed, and you can edit it.';
  static override examples = [
    example(
      'A site from six facts',
      'profile init --users 800 --files 40M --bytes 2PB --median-size 200KB --growth 30% --cold 70%:90d -o site.yaml',
    ),
    example(
      'A bucket of which only the size is known',
      'profile init --bytes 300TB --like open-data-bucket -o bucket.yaml',
    ),
  ];
  static override commonFlags = ['users', 'files', 'bytes', 'median-size', 'growth', 'cold', 'like', 'output'];
  static override flags = {
    users: fact('How many people or projects own the files.', '<number>'),
    files: fact('How many files there are, such as 40M.', '<number>'),
    bytes: fact('Their total size, such as 2PB.', '<size>'),
    'median-size': fact('Half of the files are smaller than this, such as 200KB.', '<size>'),
    growth: fact('How much the data grows in a year, such as 30%.', '<percent>'),
    cold: fact('The share of the bytes idle for that long, such as 70%:90d.', '<percent>:<time>'),
    like: Flags.string({
      description: `The profile that the other facts come from: a shipped name or a file. ${DEFAULT_LIKE} unless given.`,
      helpValue: '<profile>',
    }),
    output: Flags.string({
      char: 'o',
      description: 'The YAML or JSON file to write, or - for standard output. Only YAML has comments.',
      helpValue: '<file>',
      default: '-',
    }),
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { flags } = await this.parse(ProfileInit);
    const isPiped = isStandardOutput(flags.output);
    const result = await initProfile(await readFlagValues(INIT_OPTIONS, flags), flagOf);
    if (!isPiped) await this.print(flags, factsReport(result, flags.output));
  }
}
