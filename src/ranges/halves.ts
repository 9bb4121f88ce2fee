import { askHalves } from '../trace/sampling/halves.js';
import type { Trace } from '../trace/trace.js';
import type { Variants } from './outcomes.js';
import type { Errors } from './sampling-error.js';

const NO_ERRORS: Errors = {
  missRatio: () => 0,
  references: 0,
  bytesReferenced: 0,
  besideScenario: 1,
  assumed: { recalls: 0, references: 0 },
};

/** What gives the sample of a real trace its ranges. */
export function halvesOf(half: (index: number) => Trace, rate: number): Variants {
  return {
    errors: NO_ERRORS,
    usualWeight: 1 / rate,
    ask: async (question) => ({ seeds: [], scenarios: [], halves: await askHalves(half, (own) => question(own, 0)) }),
  };
}
