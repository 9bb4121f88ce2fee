import type { GeneratedTrace } from '../model/generate.js';
import { askHalves } from '../trace/sampling/halves.js';
import { type Sample, type SampleOptions, withSample } from '../trace/sampling/sample.js';
import { type Trace, withoutPaths } from '../trace/trace.js';
import type { Ensemble } from './ensemble.js';
import { EXACT_RATES } from './rate-errors.js';
import { shareToReplay } from './sample-for-drives.js';
import { requireSuccessorsIn } from './structure-cautions.js';

export interface RangeOptions extends SampleOptions {
  /** Whether results on a profile's trace or a sample get a `range`. True unless given, or a policy is given as an object. */
  range?: boolean;
}

type Asked = RangeOptions & {
  policies?: readonly unknown[];
  trainOn?: Trace;
  find?: string;
  prefetch?: unknown;
  drives?: unknown;
  hierarchies?: unknown;
};

/** Lends `use` the trace or the sample of it that is asked for, with what a range needs. */
export async function withEnsemble<T>(
  whole: Trace,
  options: Asked,
  use: (trace: Trace, ensemble: Ensemble | undefined) => Promise<T>,
): Promise<T> {
  if (options.prefetch) await requireSuccessorsIn(whole, '--prefetch');
  const sample = await shareToReplay(whole, options);
  return withSample(whole, { ...options, sample }, async (trace) => {
    const ensemble = await ensembleFor(trace, options);
    return use(trace, ensemble).finally(() => ensemble?.close?.());
  });
}

/** The trace for a plain disk, where only the replay by days looks at names: it breaks ties by them. */
export function forPlainDisk<Own extends Trace>(trace: Own, { step }: { step?: string }): Own {
  return step === 'day' ? trace : withoutPaths(trace);
}

/** What a range needs, if the trace is a sample or a profile's whole trace, and one is wanted. The model is loaded only then. */
async function ensembleFor(trace: Trace, asked: Asked): Promise<Ensemble | undefined> {
  const { range, policies = [], trainOn } = asked;
  const { workload, half, rate = 1 } = trace as Partial<GeneratedTrace & Sample>;
  // A program's own policy may be counting its calls, and a pipe cannot be learnt from again.
  const isWanted = range ?? policies.every((policy) => typeof policy === 'string');
  if (!isWanted || trainOn?.repeatable === false) return undefined;
  if (half) return halvesOf(half, rate);
  if (!workload || workload.shard) return undefined;
  const isPlainDisk = !(asked.prefetch || asked.drives || asked.hierarchies);
  return new (await import('./profile-ensemble.js')).ProfileEnsemble(workload, isPlainDisk);
}

/** What gives the sample of a real trace its ranges. */
function halvesOf(half: (index: number) => Trace, rate: number): Ensemble {
  return {
    rates: EXACT_RATES,
    usualWeight: 1 / rate,
    ask: async (question) => ({ seeds: [], ends: [], halves: await askHalves(half, (own) => question(own, 0)) }),
  };
}
