import jStat from 'jstat';
import type { ReplayResult } from '../replay/replay.js';
import { checkpoint } from '../support/abort.js';
import type { Range, ReplayField } from '../support/range.js';
import { raiseCaution } from '../support/running-call.js';
import { mean, standardDeviation } from '../support/statistics.js';
import type { CellResult } from './cell.js';
import type { Coordinates, Grid } from './grid.js';
import type { SweepState } from './state.js';

const CONFIDENCE = 0.95;
const METRICS = [
  'missRatio',
  'byteMissRatio',
  'bytesRecalled',
  'bytesMigrated',
  'bytesWrittenBack',
  'references',
  'misses',
] as const;
type Metric = (typeof METRICS)[number];

/** Means over the seeds. `Low` and `High` bound a 95% confidence interval, and are null with one seed. */
export type SweepRow = Coordinates & {
  readsFuture: boolean;
  /** The capacity as the sweep file gives it; null for a policy without a fixed disk. */
  capacityGiven: string | null;
  /** In bytes. */
  capacity: number;
  /** How many seeds finished. */
  seeds: number;
  /** Only on a sample. With several seeds the range is the confidence interval of their mean. */
  exact?: boolean;
  range?: Range<ReplayField | Metric>;
} & Record<Metric, number> &
  Record<`${Metric}${'Low' | 'High'}`, number | null>;

export interface SweepFailure extends Coordinates {
  seed: string;
  error: string;
}

export interface SweepResult {
  results: SweepRow[];
  failures: SweepFailure[];
  /** How many cells have neither finished nor failed. */
  pending: number;
}

/** The table, made only from saved cells, so that it is the same however and wherever they were run. */
export async function collect({ groups }: Grid, state: SweepState): Promise<SweepResult> {
  const result: SweepResult = { results: [], failures: [], pending: 0 };
  const cautioned = new Set<string>();
  for (const { at, cells } of groups) {
    const finished: CellResult[][] = [];
    for (const { key, seed } of cells) {
      await checkpoint();
      const results = state.results(key);
      const error = results ? undefined : state.failure(key);
      if (results) finished.push(results);
      else if (error === undefined) result.pending++;
      else result.failures.push({ ...at, seed, error });
    }
    for (const { message } of finished[0]?.flatMap(({ cautions = [] }) => cautions) ?? [])
      if (!cautioned.has(at.workload)) raiseCaution({ kind: 'sampled-cell', workload: at.workload, words: message });
    if (finished[0]?.some(({ cautions }) => cautions)) cautioned.add(at.workload);
    for (const index of finished[0]?.keys() ?? []) {
      result.results.push(
        rowOf(
          at,
          cells[0].capacities[index] ?? null,
          finished.map((results) => results[index]),
        ),
      );
    }
  }
  return result;
}

function rowOf(at: Coordinates, capacityGiven: string | null, seeds: readonly ReplayResult[]): SweepRow {
  const reach =
    seeds.length > 1 ? jStat.studentt.inv((1 + CONFIDENCE) / 2, seeds.length - 1) / Math.sqrt(seeds.length) : undefined;
  const estimates = METRICS.flatMap((metric) => {
    // The traffic of the policy `bound` is NaN, which is saved as null.
    const values = seeds.map((result) => result[metric] ?? Number.NaN);
    const bound = (side: number) =>
      reach === undefined || values.some(Number.isNaN) ? null : mean(values) + side * reach * standardDeviation(values);
    return [
      [metric, mean(values)],
      [`${metric}Low`, bound(-1)],
      [`${metric}High`, bound(1)],
    ];
  });
  const capacity = Math.round(mean(seeds.map((result) => result.capacity)));
  const row: SweepRow = {
    ...at,
    readsFuture: seeds[0].readsFuture,
    capacityGiven,
    capacity,
    seeds: seeds.length,
    ...Object.fromEntries(estimates),
  };
  return seeds[0].exact === false ? { ...row, exact: false, range: seeds[0].range ?? rangeOverSeeds(row) } : row;
}

function rangeOverSeeds(row: SweepRow): Range<Metric> {
  const intervals = METRICS.flatMap((metric) => {
    const [low, high] = [row[`${metric}Low`], row[`${metric}High`]];
    if (low === null || high === null) return [];
    return [[metric, [Math.max(0, low), metric.endsWith('Ratio') ? Math.min(1, high) : high]]];
  });
  return Object.fromEntries(intervals);
}
