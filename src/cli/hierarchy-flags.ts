import { Flags, type Interfaces } from '@oclif/core';
import type { HierarchyChoice } from '../replay/tiers/load-hierarchy.js';
import { parseSettings } from '../support/edit-document.js';
import { InputError } from '../support/errors.js';
import type { GivenFlags } from './given-flags.js';
import { replayFlags } from './replay-flags.js';
import { listItems, REPEATABLE } from './value-flags.js';

export const hierarchyFlags = {
  hierarchy: Flags.string({
    description:
      'Storage tiers with their speeds and prices, such as disk-tape or s3-lifecycle, or your own JSON or YAML file. "filetide replay --list-hierarchies" names them.',
    helpValue: '<name,...>',
    helpGroup: 'hierarchy',
    ...REPEATABLE,
  }),
  'hierarchy-set': Flags.string({
    description: 'Change one field of the hierarchy, as in tiers.tape.latency=90s. The value null removes it.',
    helpValue: '<path=value>',
    helpGroup: 'hierarchy',
    ...REPEATABLE,
  }),
};

export const archiveFlags = {
  archive: Flags.boolean({
    description:
      'Let the rules use classes that must be restored before a read, which takes hours. Without it they use only those that your own rules have.',
    helpGroup: 'hierarchy',
  }),
};

const TIER_FLAGS = { 'high-watermark': true, 'low-watermark': true, 'min-residency': true };

const SHARED_FLAGS = [
  'policy',
  'capacity',
  'warmup',
  'step',
  'nightly',
  'drives',
  'train-on',
  'prefetch',
  'prefetch-depth',
  'prefetch-per-user',
];

type HierarchyFlags = Interfaces.InferredFlags<typeof hierarchyFlags>;

export function hierarchySettings({ 'hierarchy-set': settings = [] }: Partial<HierarchyFlags>) {
  return parseSettings(settings, '--hierarchy-set', 'tiers.tape.latency=90s');
}

/** The hierarchies that a command line names, if any. It refuses the flags that would then have no effect. */
export async function hierarchiesFromFlags(
  flags: HierarchyFlags & { step: string; set?: string[] },
  given: GivenFlags,
): Promise<HierarchyChoice | undefined> {
  if (flags.hierarchy === undefined) {
    given.refuse({ ...hierarchyFlags, ...archiveFlags }, 'needs --hierarchy.');
    return undefined;
  }
  if (flags.step !== 'event') {
    throw new InputError(`--step ${flags.step} does not combine with --hierarchy, which replays by event.`);
  }
  given.refuse(
    TIER_FLAGS,
    'does not combine with --hierarchy. Set it on a tier: highWatermark, lowWatermark, or a policy such as lru:residency=3d.',
  );
  given.refuse(replayFlags, 'does not combine with --hierarchy.', SHARED_FLAGS);
  const misplaced = flags.set?.find((setting) => /^tiers[.[]/.test(setting));
  if (misplaced) throw new InputError(`--set changes a profile. For a hierarchy, write --hierarchy-set ${misplaced}.`);
  return { hierarchies: listItems(flags.hierarchy), set: await hierarchySettings(flags) };
}
