import { BaseCommand, example } from '../../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../../cli/flags.js';
import { INIT_OPTIONS, initProfile } from '../../library/facts.js';
import { factsAnswer } from '../../report/facts.js';
import { isStandardOutput } from '../../support/descriptors.js';

const FLAGS = { ...INIT_OPTIONS, ...OUTPUT_FLAGS };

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
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [, flags] = await this.commandLine(FLAGS);
    const result = await initProfile(flags);
    if (!isStandardOutput(flags.output)) await this.print(flags, factsAnswer(result, flags.output));
  }
}
