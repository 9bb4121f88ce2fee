import { BaseCommand, example } from '../cli/base-command.js';
import { flagsOf, OUTPUT_FLAGS } from '../cli/flags.js';
import { TRACE_FLAGS, traceArgs, workloadNamed } from '../cli/inputs.js';
import { HIERARCHY_CHOICE, REPLAY_OPTIONS, SWITCH_OPTIONS } from '../library/options/replaying.js';
import { type Conflict, flagOf, option } from '../library/options/table.js';
import { text, yesOrNo } from '../library/options/values.js';
import {
  ENGINE_OPTIONS,
  replay,
  replayEngine,
  replayEngineAndPolicies,
  replayHierarchy,
  showHierarchy,
} from '../library/replay.js';
import { hierarchyList } from '../report/lists.js';
import { policyList } from '../report/policies/list.js';
import { replayAnswer } from '../report/replay/answer.js';
import { InputError } from '../support/errors.js';

/** For a flag that prints something in place of a replay. */
function aloneButFor(companion: string): Conflict {
  return (given, flag) => {
    const other = Object.keys(given).find(
      (name) => flagOf(name) !== flag && ![companion, 'json', 'all'].includes(name),
    );
    return other && `${flagOf(other)} does not combine with ${flag}.`;
  };
}

const FLAGS = {
  listPolicies: option(yesOrNo, 'List the policies, with their parameters and sources.', {
    helpGroup: 'disk',
    conflict: aloneButFor('csv'),
  }),
  listHierarchies: option(yesOrNo, 'List the hierarchies that come with filetide.', {
    helpGroup: 'hierarchy',
    conflict: aloneButFor('csv'),
  }),
  showHierarchy: option(text, 'Check a hierarchy and print it as JSON, to start one of your own.', {
    helpValue: '<name>|<file>',
    helpGroup: 'hierarchy',
    conflict: aloneButFor('hierarchySet'),
  }),
  ...TRACE_FLAGS,
  ...REPLAY_OPTIONS,
  ...HIERARCHY_CHOICE,
  ...SWITCH_OPTIONS,
  ...ENGINE_OPTIONS,
  ...OUTPUT_FLAGS,
};

export default class Replay extends BaseCommand {
  static override summary = 'See the misses, waits and cost of the disks or tiers you name.';
  static override description =
    'A miss is an access that finds its file off the disk, so that it must be recalled. A cold miss is the first ' +
    'access to a file, which no disk prevents.';
  static override examples = [
    example('Misses from a small cache to a large one', 'replay access.log'),
    example('Compare policies on two disks', 'replay access.log --policy lru,s3-fifo,sieve --capacity 10%,50%'),
    example(
      'Price two ways to tier a bucket',
      'replay --profile open-data-bucket --users 5 --hierarchy s3-standard,s3-intelligent-tiering',
    ),
    example(
      'What if tape were slower?',
      'replay --profile slac-1977 --days 30 --hierarchy disk-tape --hierarchy-set tiers.tape.latency=90s',
    ),
  ];
  static override commonFlags = [
    'policy',
    'capacity',
    'hierarchy',
    'profile',
    'warmup',
    'sample',
    'list-policies',
    'json',
  ];
  static override strict = false;
  static override args = traceArgs;
  static override flags = flagsOf(FLAGS);

  protected async execute(): Promise<void> {
    const [paths, flags] = await this.commandLine(FLAGS);
    const listing = (['listPolicies', 'listHierarchies', 'showHierarchy'] as const).find((name) => flags[name]);
    if (listing && paths.length > 0)
      throw new InputError(`${flagOf(listing)} takes no trace, but ${paths[0]} was given.`);
    if (flags.listPolicies) return this.print(flags, policyList());
    // Hierarchies need the schema checker, which is slow to load.
    if (flags.listHierarchies) return this.print(flags, await hierarchyList());
    if (flags.showHierarchy !== undefined)
      return this.print({ json: true }, { json: await showHierarchy(flags.showHierarchy, flags), rows: [] });

    const trace = await workloadNamed(paths, flags);
    if (flags.hierarchy) {
      const { hierarchyAnswer } = await import('../report/hierarchy/answer.js');
      return this.print(flags, hierarchyAnswer(await replayHierarchy(trace, flags)));
    }
    const run = !flags.engine ? replay : flags.policy ? replayEngineAndPolicies : replayEngine;
    await this.print(flags, replayAnswer(await run(trace, flags)));
  }
}
