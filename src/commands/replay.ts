import { Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { engineFlags, enginesFromFlags } from '../cli/engine-flags.js';
import { GivenFlags } from '../cli/given-flags.js';
import { hierarchiesFromFlags, hierarchyFlags, hierarchySettings } from '../cli/hierarchy-flags.js';
import { rangeFlags } from '../cli/profile-flags.js';
import { replayFlags, replayOptionsFromFlags } from '../cli/replay-flags.js';
import { sampleFlags } from '../cli/sample-flags.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { replayWithRanges } from '../ranges/replay-ranges.js';
import type { EngineOptions } from '../replay/external/replay-engine.js';
import { type ReplayOptions, type ReplayResult, replay } from '../replay/replay.js';
import { policyList } from '../report/policies/list.js';
import { replayReport } from '../report/replay/answer.js';
import { InputError } from '../support/errors.js';
import { withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';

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
      'replay --profile slac-1977 --days 90 --hierarchy s3-lifecycle,s3-intelligent-tiering',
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
  static override flags = {
    'list-policies': Flags.boolean({
      description: 'List the policies, with their parameters and sources.',
      helpGroup: 'disk',
    }),
    ...replayFlags,
    'list-hierarchies': Flags.boolean({
      description: 'List the hierarchies that come with filetide.',
      helpGroup: 'hierarchy',
    }),
    'show-hierarchy': Flags.string({
      description: 'Check a hierarchy and print it as JSON, to start one of your own.',
      helpValue: '<name>|<file>',
      helpGroup: 'hierarchy',
    }),
    ...hierarchyFlags,
    ...engineFlags,
    ...traceFlags,
    ...sampleFlags,
    ...rangeFlags,
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { argv, flags, raw } = await this.parse(Replay);
    const given = new GivenFlags(raw);
    const standAlone = (flag: string, ...companions: string[]) => {
      given.refuse(Replay.flags, `does not combine with --${flag}.`, [flag, 'json', 'all', ...companions]);
      if (argv.length > 0) throw new InputError(`--${flag} takes no trace, but ${argv[0]} was given.`);
    };
    if (flags['list-policies']) {
      standAlone('list-policies', 'csv');
      return this.print(flags, policyList());
    }
    // Hierarchies need the schema checker, which is slow to load.
    const tiers = () => import('../replay/tiers/load-hierarchy.js');
    if (flags['list-hierarchies']) {
      standAlone('list-hierarchies', 'csv');
      return this.print(flags, await (await import('../report/hierarchy/list.js')).hierarchyList());
    }
    if (flags['show-hierarchy'] !== undefined) {
      standAlone('show-hierarchy', 'hierarchy-set');
      const set = await hierarchySettings(flags);
      // A shipped file's $schema is relative to its own folder.
      const { $schema: _, ...json } = await (await tiers()).loadHierarchy(flags['show-hierarchy'], { set });
      return this.print({ json: true }, { json, rows: [] });
    }

    const hierarchies = await hierarchiesFromFlags(flags, given);
    if (hierarchies) {
      given.refuse(engineFlags, 'does not combine with --hierarchy.');
      const { replayHierarchyWithRanges } = await import('../ranges/estimates.js');
      const { hierarchyReport } = await import('../report/hierarchy/answer.js');
      const options = {
        ...(await replayOptionsFromFlags(flags)),
        ...hierarchies,
        policies: flags.policy,
        range: flags.range,
      };
      return this.print(
        flags,
        hierarchyReport(await replayHierarchyWithRanges(await traceFromFlags(argv, flags), options)),
      );
    }

    const engines = enginesFromFlags(flags, given);
    if (engines) given.refuse(sampleFlags, 'does not combine with --engine, whose protocol has no weight for a file.');
    const options = await replayOptionsFromFlags(flags);
    const trace = await traceFromFlags(argv, flags);
    const results = await (engines
      ? withEngines(trace, engines, flags.policy && options)
      : replayWithRanges(trace, { ...options, range: flags.range }));
    await this.print(flags, replayReport(results));
  }
}

/** The engines' results, followed by those of any policies that they are compared with. */
async function withEngines(trace: Trace, engines: EngineOptions, policies?: ReplayOptions): Promise<ReplayResult[]> {
  const { replayEngine } = await import('../replay/external/replay-engine.js');
  if (!policies) return replayEngine(trace, engines);
  return withRecording(trace, async (recording) => {
    const builtIn = await replay(recording, policies);
    return [...(await replayEngine(recording, engines)), ...builtIn];
  });
}
