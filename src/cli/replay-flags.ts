import { Flags, type Interfaces } from '@oclif/core';
import type { ReplayOptions } from '../migration/replay.js';
import { durationFlag, listItems, REPEATABLE } from './value-flags.js';

/** The flags that choose policies and say how they are replayed. */
export const replayFlags = {
  policy: Flags.string({ description: 'Policies, as a,b:key=value. lru unless given.', ...REPEATABLE }),
  capacity: Flags.string({ description: 'Disk sizes, such as 4GiB,20000tracks,10%.', ...REPEATABLE }),
  step: Flags.option({
    options: ['event', 'day'] as const,
    description: 'Replay by event or by day.',
    default: 'event',
  })(),
  warmup: durationFlag({ description: 'Replay this much of the start without counting it.' }),
  weekdays: Flags.boolean({ description: 'By day: count only Monday to Friday.' }),
};

export async function replayOptionsFromFlags(
  flags: Interfaces.InferredFlags<typeof replayFlags> & { seed: string },
): Promise<ReplayOptions> {
  const { policy = ['lru'], step, warmup, weekdays, seed } = flags;
  return { policies: policy, capacities: listItems(flags.capacity), step, warmup, weekdays, seed };
}
