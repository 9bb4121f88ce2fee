import { Flags } from '@oclif/core';
import { BaseCommand, example, outputFlags } from '../cli/base-command.js';
import { GivenFlags } from '../cli/given-flags.js';
import { archiveFlags, hierarchiesFromFlags, hierarchyFlags } from '../cli/hierarchy-flags.js';
import { rangeFlags } from '../cli/profile-flags.js';
import { replayFlags, replayOptionsFromFlags } from '../cli/replay-flags.js';
import { reportFlags, reportLine } from '../cli/report-flags.js';
import { sampleFlags } from '../cli/sample-flags.js';
import { targetFlags, targetsFromFlags } from '../cli/target-flags.js';
import { traceArgs, traceFlags, traceFromFlags } from '../cli/trace-flags.js';
import { REPEATABLE } from '../cli/value-flags.js';
import { rereadable } from '../library/page.js';
import { DEFAULT_POLICIES } from '../plan/plan.js';
import { planHierarchyWithRanges, planWithRanges } from '../ranges/estimates.js';
import { planReport } from '../report/plan/answer.js';
import { InputError } from '../support/errors.js';
import { claimOutput } from '../support/output-guard.js';
import type { Trace } from '../trace/trace.js';

export default class Plan extends BaseCommand {
  static override summary = 'Find the least disk, cloud bill or tape drives for a target.';
  static override description =
    'A miss is an access that finds its file off the disk. Every answer has been replayed, and targets given ' +
    'together must all hold.';
  static override examples = [
    example('How large a cache keeps misses under 30%?', 'plan access.log --miss-ratio 30%'),
    example(
      'The disk for twice the users of a profile',
      'plan --profile slac-1977 --days 60 --users 2x --miss-ratio 5%',
    ),
    example(
      'The cheapest lifecycle rules for a bucket',
      'plan listing.csv access.log --hierarchy s3-lifecycle --rules-out rules.json',
    ),
    example(
      'How many tape drives?',
      'plan --profile nssdc-1994 --days 30 --hierarchy disk-lto9 --find drives --access-time 1h',
    ),
  ];
  static override commonFlags = [
    'miss-ratio',
    'access-time',
    'policy',
    'hierarchy',
    'find',
    'profile',
    'users',
    'sample',
    'report',
    'json',
  ];
  static override strict = false;
  static override args = traceArgs;
  static override flags = {
    ...targetFlags,
    ...replayFlags,
    policy: Flags.string({
      description: `The policies to compare. Unless given, ${DEFAULT_POLICIES.join(', ')}, or the hierarchy's own. "filetide replay --list-policies" names them.`,
      helpValue: '<name,...>',
      helpGroup: 'disk',
      ...REPEATABLE,
    }),
    capacity: Flags.string({
      description: 'With --find drives: the disk sizes to count drives for, such as 10%,30%.',
      helpValue: '<size,...>',
      helpGroup: 'disk',
      ...REPEATABLE,
    }),
    ...hierarchyFlags,
    find: Flags.option({
      options: ['capacity', 'thresholds', 'drives'] as const,
      description:
        'What to search for: the size of the first tier, the ages at which rules move files, or the number of tape drives. Unless given, the ages if the hierarchy has rules, or else the size.',
      helpGroup: 'hierarchy',
    })(),
    ...archiveFlags,
    'rules-out': Flags.string({
      description: "Write the cheapest rules as the cloud provider's own lifecycle JSON.",
      helpValue: '<file>',
      helpGroup: 'hierarchy',
    }),
    ...traceFlags,
    ...sampleFlags,
    ...rangeFlags,
    ...reportFlags,
    ...outputFlags,
  };

  protected async execute(): Promise<void> {
    const { argv, flags, raw } = await this.parse(Plan);
    if (flags.capacity && flags.find !== 'drives')
      throw new InputError(
        'plan finds the capacity, so it takes no --capacity unless with --find drives. To try one size, use "filetide replay".',
      );
    const hierarchies = await hierarchiesFromFlags(flags, new GivenFlags(raw));
    if (flags.find && !hierarchies)
      throw new InputError(`--find needs --hierarchy${flags.find === 'drives' ? ', such as disk-lto9' : ''}.`);
    const { find, archive, 'rules-out': rulesOut } = flags;
    if (rulesOut !== undefined && !hierarchies)
      throw new InputError('--rules-out needs --hierarchy, such as s3-lifecycle.');
    const { capacities, ...replayOptions } = await replayOptionsFromFlags(flags);
    const options = {
      ...replayOptions,
      policies: flags.policy,
      range: flags.range,
      targets: await targetsFromFlags(flags),
    };
    const given = await traceFromFlags(argv, flags);
    if (flags.report) claimOutput(flags.report, 'page');
    const answer = async (trace: Trace) => {
      const results = await (hierarchies
        ? planHierarchyWithRanges(trace, { ...options, ...hierarchies, find, archive, capacities, rulesOut })
        : planWithRanges(trace, options));
      await this.printBesideRules(flags, planReport(results), rulesOut);
      if (!flags.report) return;
      const { writePlanReport } = await import('../report/plan/page.js');
      const page = { cautions: this.cautions, hideNames: flags['hide-names'] };
      await writePlanReport(results, { trace, options }, flags.report, page);
      this.note(reportLine(flags.report));
    };
    await (flags.report ? rereadable(given, answer) : answer(given));
  }
}
