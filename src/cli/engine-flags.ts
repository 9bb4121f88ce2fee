import { Flags, type Interfaces } from '@oclif/core';
import type { EngineOptions } from '../replay/external/replay-engine.js';
import { InputError } from '../support/errors.js';
import type { GivenFlags } from './given-flags.js';
import { replayFlags } from './replay-flags.js';
import { durationFlag, listItems, REPEATABLE } from './value-flags.js';

export const engineFlags = {
  engine: Flags.string({
    description: 'Replay through a program of your own, started by this shell command. See docs/reference/engines.md.',
    helpValue: '<command>',
    helpGroup: 'engine',
    ...REPEATABLE,
  }),
  'engine-timeout': durationFlag({
    description: 'How long that program may go without answering. 30s unless given.',
    helpGroup: 'engine',
  }),
};

/** The engines that a command line names, if any. It refuses the flags that an engine could not obey. */
export function enginesFromFlags(
  flags: Interfaces.InferredFlags<typeof engineFlags & typeof replayFlags>,
  given: GivenFlags,
): EngineOptions | undefined {
  if (flags.engine === undefined) {
    given.refuse(engineFlags, 'needs --engine.');
    return undefined;
  }
  if (flags.step !== 'event') {
    throw new InputError(`--step ${flags.step} does not combine with --engine, which replays by event.`);
  }
  given.refuse(replayFlags, 'does not combine with --engine.', ['policy', 'capacity', 'warmup', 'step']);
  const { engine, capacity, warmup } = flags;
  return { engines: engine, capacities: listItems(capacity), warmup, timeout: flags['engine-timeout'] };
}
