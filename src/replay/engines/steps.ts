import { checkpoint } from '../../support/abort.js';
import type { EventBatch } from '../../trace/batch.js';
import type { Engine } from './engine.js';

/** Work on a great many files at once, which stops now and then so that an abort can be noticed. */
export type Steps = Generator<void, void, void>;

/** The slowest policies take about a tenth of a second over this many. */
export const FILES_A_STEP = 32_768;

export function finishSteps(steps: Steps): void {
  while (!steps.next().done);
}

/** Gives an engine a batch, with a checkpoint after each part. `guard` runs each part. */
export async function consumeInParts(
  engine: Engine,
  batch: EventBatch,
  guard: (part: () => number) => number,
): Promise<void> {
  const whole = () => {
    engine.consume(batch);
    return batch.length;
  };
  for (let row = 0; row < batch.length; await checkpoint())
    row = guard(() => engine.consumePart?.(batch, row) ?? whole());
}
