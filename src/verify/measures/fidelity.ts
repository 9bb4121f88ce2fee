import { replay } from '../../replay/replay.js';
import { grown } from '../../support/arrays.js';
import { InputError, quoted } from '../../support/errors.js';
import { mean } from '../../support/statistics.js';
import { parseSize } from '../../support/units.js';
import { WARM_ROWS, warm } from '../../support/warm.js';
import { type EventBatch, isReference, Op } from '../../trace/batch.js';
import { feed, type Trace } from '../../trace/trace.js';
import type { MeasureFamily, Settings } from './measure.js';
import { type Reading, restingOn } from './reading.js';

/** The disks that a fit is judged on, as shares of the real trace's distinct bytes. */
const CAPACITY_SHARES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9];

/** How closely a trace follows the one that a profile was fitted to. */
export const fidelity: MeasureFamily = {
  measures: {
    'total-references': { description: 'References in the whole trace.', scaling: 'proportional' },
    'distinct-bytes': { description: 'The size of the files ever seen, each at its largest.', scaling: 'proportional' },
    'miss-ratio-difference': {
      description: "The mean absolute difference from a real trace's miss ratios, on ten disks.",
      settings: {
        policy: { kind: 'text', description: 'The policy, as `replay` takes it.', required: true },
        bytes: { kind: 'size', description: "The real trace's distinct bytes.", required: true },
        missRatios: {
          kind: 'text',
          description: 'Its miss ratios at 1, 2, 5, 10, 20, 30, 40, 50, 70 and 90% of those, with spaces between.',
          required: true,
        },
      },
      scaling: 'none',
    },
  },
  async measure(trace, requests) {
    const { references, distinctBytes } = await totalsOf(trace);
    const values: (Reading | number)[] = [];
    for (const { measure, with: settings } of requests) {
      if (measure === 'miss-ratio-difference')
        values.push(restingOn(await differenceFrom(settings, trace), references, 'references'));
      else values.push(measure === 'total-references' ? references : distinctBytes);
    }
    return values;
  },
};

export function capacitiesFor(distinctBytes: number): number[] {
  return CAPACITY_SHARES.map((share) => Math.round(share * distinctBytes));
}

export async function missRatiosOf(trace: Trace, policy: string, capacities: readonly number[]): Promise<number[]> {
  return (await replay(trace, { policies: [policy], capacities })).map(({ missRatio }) => missRatio);
}

export function meanDifference(real: readonly number[], synthetic: readonly number[]): number {
  return mean(real.map((missRatio, index) => Math.abs(missRatio - synthetic[index])));
}

export async function totalsOf(trace: Trace): Promise<{ references: number; distinctBytes: number }> {
  const totals = { references: 0, distinctBytes: 0 };
  let sizes = new Float64Array(0);
  const consume = ({ length, op, file, size, fileCount }: EventBatch) => {
    sizes = grown(sizes, fileCount);
    const largest = sizes;
    for (let row = 0; row < length; row++) {
      if (row % WARM_ROWS === 0) warm(largest, file, row, Math.min(row + WARM_ROWS, length));
      if (isReference(op[row])) totals.references++;
      if (op[row] === Op.delete) largest[file[row]] = 0;
      else if (size[row] > largest[file[row]]) {
        totals.distinctBytes += size[row] - largest[file[row]];
        largest[file[row]] = size[row];
      }
    }
  };
  await feed(trace, [{ consume }]);
  return totals;
}

async function differenceFrom({ policy, bytes, missRatios }: Settings, trace: Trace): Promise<number> {
  const real = String(missRatios).trim().split(/\s+/).map(Number);
  if (real.length !== CAPACITY_SHARES.length || !real.every((value) => value >= 0 && value <= 1)) {
    throw new InputError(
      `A figure's missRatios is ${quoted(String(missRatios))}. Give ten numbers from 0 to 1, with spaces between.`,
    );
  }
  return meanDifference(real, await missRatiosOf(trace, String(policy), capacitiesFor(parseSize(String(bytes)))));
}
