import { generate } from '../model/generate.js';
import type { Profile } from '../model/profile-schema.js';
import { replayWithRanges } from '../ranges/replay-ranges.js';
import { forPlainDisk } from '../ranges/wants-range.js';
import { capacitiesInBytes } from '../replay/capacities.js';
import type { Step } from '../replay/choose-policies.js';
import type { ReplayResult } from '../replay/replay.js';
import { directoryTrace } from '../snapshot/directory-trace.js';
import { throwIfAborted } from '../support/abort.js';
import { type Caution, type CautionFields, worded } from '../support/caution.js';
import { InputError, messageOf } from '../support/errors.js';
import { asSubtask, withListeners } from '../support/running-call.js';
import { readTrace } from '../trace/readers/read.js';
import { withSample } from '../trace/sampling/sample.js';
import type { Trace } from '../trace/trace.js';
import { type InputState, stampOf } from './fingerprint.js';

/** The unit of work in a sweep: one workload, seed and policy at all capacities. It is plain data. */
export interface Cell {
  /** A digest of all that its results depend on, apart from filetide itself. */
  key: string;
  workload: { profile: Profile } | { trace: string; scan?: true };
  seed: string;
  policy: string;
  /** Empty for a policy without a fixed disk. */
  capacities: string[];
  step: Step;
  warmup: number;
  weekdays: boolean;
  inputs: InputState[];
  /** Only for a sample: its rate, and whether the cell finds its own range. */
  sample?: number;
  range?: boolean;
}

export const CELLS_PHASE = 'Running the cells';

/** A sample's cautions are saved with its results, since they reach no other thread, machine or later run. */
export type CellResult = ReplayResult & { cautions?: Caution[] };

/** A cell's results, or else why it failed. */
export type Outcome = CellResult[] | string;

export function runCell(cell: Cell): Promise<Outcome> {
  return replayCell(cell).catch((error) => {
    throwIfAborted();
    return messageOf(error);
  });
}

async function traceOf(workload: Cell['workload'], seed: string, step: Step): Promise<Trace> {
  if ('profile' in workload) return forPlainDisk(generate(workload.profile, { seed }), { step });
  return workload.scan ? directoryTrace(workload.trace) : readTrace(workload.trace);
}

/** One result for each of the cell's capacities, in their order. */
async function replayCell({
  workload,
  seed,
  policy,
  capacities,
  step,
  warmup,
  weekdays,
  inputs,
  sample,
  range = false,
}: Cell): Promise<CellResult[]> {
  const trace = await traceOf(workload, seed, step);
  const cautions: Caution[] = [];
  const onCaution = (caution: CautionFields) =>
    worded(caution).code === 'small-sample' && cautions.push(worded(caution));
  const { bytes, results } = await withSample(trace, { sample, seed }, async (source) => {
    const bytes = await capacitiesInBytes(source, capacities);
    const options = { policies: [policy], capacities: bytes, step, warmup, weekdays, seed, range };
    const run = () => replayWithRanges(source, options);
    const results: CellResult[] = await (sample ? asSubtask(() => withListeners({ onCaution }, run)) : run());
    if (cautions.length > 0) results[0].cautions = cautions;
    return { bytes, results };
  });
  const changed = inputs.find(({ path, stamp }) => stampOf(path) !== stamp);
  if (changed) throw new InputError(`${changed.path} changed while the sweep ran. Run the sweep again.`);
  return bytes.length === 0
    ? results
    : bytes.flatMap((size) => results.find(({ capacity }) => capacity === size) ?? []);
}
