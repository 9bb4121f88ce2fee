import { InputError } from '../../../support/errors.js';
import { mix32 } from '../../../support/random.js';
import type { Parameter, ParameterValues } from '../../../support/specs.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import type { HoldTime, PolicyContext } from '../../policy.js';
import type { IntervalLaw } from './interval-law.js';
import type { IntervalHistory } from './interval-learner.js';
import { sizeClassOf } from './interval-table.js';

const MEGABYTE = 1e6;
const REMEMBERED = 2 ** 16;

/** Hold times are sought between these. A shorter one is 0, and a longer one is for ever. */
export const SHORTEST_HOLD = 1e-3;
export const LONGEST_HOLD = 1e12;

/** What Olken's policies take. Costs are in any one unit. */
export const RECALL_PARAMETERS: Record<string, Parameter> = {
  recall: { description: 'The cost of one recall.', default: '1' },
  transfer: { description: 'The further cost of each MB recalled.', default: '0' },
  train: { description: 'Learn only from this much of the start; from all the past unless given.', kind: 'duration' },
};

export const HOLD_PARAMETERS: Record<string, Parameter> = {
  rent: { description: 'The cost of keeping one MB on the disk for a day.', default: '1' },
  ...RECALL_PARAMETERS,
};

/** The cost of recalling a file, for each MB that it takes on the disk. */
export function recallCostPerMegabyte(size: number, { recall, transfer }: ParameterValues): number {
  return (recall * MEGABYTE) / Math.max(size, 1) + transfer;
}

export function historyOf({ intervals, parameters }: PolicyContext): IntervalHistory {
  if (parameters.recall + parameters.transfer === 0) throw new InputError('Its recall and transfer are both 0.');
  if (!intervals) throw new InputError('It needs the intervals of the trace to learn from.');
  return intervals(trainingPeriod(parameters));
}

export function trainingPeriod({ train }: ParameterValues): number | undefined {
  return Number.isNaN(train) ? undefined : train;
}

/**
 * Hold times from `solve`, which is given the seconds for which a file's rent equals the cost of its recall.
 * Solving takes a search, so recent answers are remembered.
 */
export function holdTimes(context: PolicyContext, solve: (law: IntervalLaw, breakEven: number) => number): HoldTime {
  const { parameters } = context;
  const knownAt = historyOf(context);
  const laws = new Array<IntervalLaw | undefined>(REMEMBERED);
  const sizes = new Float64Array(REMEMBERED);
  const holds = new Float64Array(REMEMBERED);
  return (size, lastUse) => {
    if (parameters.rent === 0) return Number.POSITIVE_INFINITY;
    const law = knownAt(lastUse).lawOf(sizeClassOf(size));
    const slot = mix32(size | 0) & (REMEMBERED - 1);
    if (laws[slot] !== law || sizes[slot] !== size) {
      laws[slot] = law;
      sizes[slot] = size;
      holds[slot] = solve(law, (recallCostPerMegabyte(size, parameters) / parameters.rent) * SECONDS_PER_DAY);
    }
    return holds[slot];
  };
}
