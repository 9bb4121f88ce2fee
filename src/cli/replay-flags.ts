import { Flags, type Interfaces } from '@oclif/core';
import { REPLAY_OPTIONS, replayOptionsOf } from '../library/options/replaying.js';
import { readFlagValues } from '../library/options/table.js';
import type { ReplayOptions } from '../replay/replay.js';
import { InputError, quoted } from '../support/errors.js';
import { parsePercent } from '../support/units.js';
import { durationFlag, REPEATABLE } from './value-flags.js';

const helpGroup = 'disk';

/** A share of the disk, such as `90%`. */
const levelFlag = Flags.custom<number>({
  helpValue: '<percent>',
  async parse(text) {
    const share = parsePercent(text);
    if (share !== undefined && share <= 1) return share;
    throw new InputError(`${quoted(text)} is not a share of the disk. Write it like 90%, from 0% to 100%.`);
  },
});

/** The flags that choose policies and say how they are replayed. */
export const replayFlags = {
  policy: Flags.string({
    description:
      'The rules that choose which files leave the disk, such as lru,threshold:days=30, or your own ./mine.ts. lru unless given; "filetide replay --list-policies" names them.',
    helpValue: '<name,...>',
    helpGroup,
    ...REPEATABLE,
  }),
  capacity: Flags.string({
    description:
      'Disk sizes, such as 500GB,2TiB, or a share of all the data, such as 10%. From small to large unless given.',
    helpValue: '<size,...>',
    helpGroup,
    ...REPEATABLE,
  }),
  step: Flags.option({
    options: ['event', 'day'] as const,
    description: 'Move files off the disk as soon as it is full (event), or once a day (day).',
    helpGroup,
    default: 'event',
  })(),
  warmup: durationFlag({
    description: 'Do not count this much of the start, while the disk is still filling, such as 7d.',
    helpGroup,
  }),
  weekdays: Flags.boolean({ description: 'With --step day: count only Monday to Friday.', helpGroup }),
  'min-residency': durationFlag({
    description: 'Keep a recalled or created file on the disk for at least this long.',
    helpGroup,
  }),
  'high-watermark': levelFlag({
    description: 'Start to move files off the disk when it would be fuller than this, such as 90%.',
    helpGroup,
  }),
  'low-watermark': levelFlag({
    description: 'Then go on until the disk is no fuller than this, such as 70%.',
    helpGroup,
  }),
  nightly: levelFlag({
    description: 'Each midnight, UTC, move files off the disk until it is no fuller than this.',
    helpGroup,
  }),
  drives: Flags.integer({
    description:
      "How many tape drives the hierarchy's library has. Without a hierarchy it only counts mounts, for 1 drive unless given.",
    helpValue: '<number>',
    helpGroup,
    min: 1,
  }),
  'train-on': Flags.string({
    description: 'An earlier trace for the policies that learn: stochopt, hopt and hmax.',
    helpValue: '<trace>',
    helpGroup,
  }),
  prefetch: Flags.string({
    description:
      'On a miss, also recall the file that this predictor expects next. "filetide predict --list-predictors" names them.',
    helpValue: '<predictor>',
    helpGroup,
  }),
  'prefetch-depth': Flags.integer({
    description: 'How many files ahead to prefetch. 1 unless given.',
    helpValue: '<number>',
    helpGroup,
    dependsOn: ['prefetch'],
  }),
  'prefetch-per-user': Flags.boolean({
    description: "Predict from the order of each user's own reads.",
    helpGroup,
    dependsOn: ['prefetch'],
  }),
};

export async function replayOptionsFromFlags(
  flags: Interfaces.InferredFlags<typeof replayFlags> & { seed: string },
): Promise<ReplayOptions> {
  return { policies: ['lru'], ...replayOptionsOf(await readFlagValues(REPLAY_OPTIONS, flags)) };
}
