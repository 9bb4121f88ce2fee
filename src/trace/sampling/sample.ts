import { DEFAULT_SEED } from '../../support/random.js';
import { raiseCaution } from '../../support/running-call.js';
import { withLastingIds } from '../lasting-ids.js';
import { Recording } from '../recording.js';
import { feed, type Trace } from '../trace.js';
import { Calibration } from './calibration.js';
import { Candidates } from './candidates.js';
import { Draws, type Sampling } from './chances.js';
import { Sieve } from './sieve.js';
import { weightedTrace } from './weighted-trace.js';
import { isSample } from './weights.js';

export interface SampleOptions {
  /** Replay only about this share of the files, such as 0.01. Results are then estimates for the whole workload. */
  sample?: number;
  seed?: string;
}

/** A trace whose files have weights, with what it takes to judge its results. */
export interface Sample extends Trace {
  readonly rate: number;
  /** The index of dispersion of its bytes: about the room on a disk that one of its files takes for others. */
  readonly dispersion: number;
  /** A random half of it, whose results differ from its own about as much as its own do from the whole's. */
  half?(index: number): Trace;
}

/** A trace that can make a sample of itself without making the rest. */
export interface SelfSampling {
  sampled(sampling: Sampling): Sample;
}

/** Lends `use` the sample that the options ask for, or else the trace itself. */
export async function withSample<T>(
  trace: Trace & Partial<SelfSampling>,
  { sample: rate = 1, seed = DEFAULT_SEED }: SampleOptions,
  use: (trace: Trace) => Promise<T>,
): Promise<T> {
  if (rate >= 1 || isSample(trace)) return use(trace);
  if (trace.sampled) return use({ ...trace.sampled({ rate, seed }), paths: trace.paths });
  const sieve = new Sieve({ rate, seed });
  let { recording, files } = await sifted(trace, sieve, rate);
  try {
    let hasPasts = !files.lacksPasts;
    if (trace.repeatable && (!hasPasts || files.lacksBusyFiles)) {
      recording.close();
      ({ recording, files } = await sifted(trace, sieve, rate));
      hasPasts = true;
    }
    if (!hasPasts) raiseCaution({ kind: 'sampled-pipe' });
    const weights = files.weights(hasPasts);
    const calibration = new Calibration(files, weights, sieve.load);
    const traceWith = (own: Float64Array) => weightedTrace(recording, calibration.applied(own), sieve);
    const half = (index: number) => traceWith(halved(weights, files, new Draws(seed, `half ${index}`)));
    const sample: Sample = { ...traceWith(weights), rate, dispersion: dispersionOf(weights, files), half };
    return await use(sample);
  } finally {
    recording.close();
  }
}

async function sifted(trace: Trace, sieve: Sieve, rate: number): Promise<{ recording: Recording; files: Candidates }> {
  const { name, columns, paths, placeOf, namesBeginWithBucket } = trace;
  const rows = () => sieve.rows(trace);
  const heading = { name, columns, paths, placeOf, namesBeginWithBucket, repeatable: false };
  const recording = await Recording.of(withLastingIds({ ...heading, rows, batches: rows }));
  const files = new Candidates(sieve, rate);
  try {
    await feed(recording, [files]);
  } catch (error) {
    recording.close();
    throw error;
  }
  return { recording, files };
}

/** This gives each weight the variance that the file's own chance gave it. A file that was sure to be kept stays. */
function halved(weights: Float64Array, { hash }: Candidates, draws: Draws): Float64Array {
  return weights.map((weight, id) =>
    weight > 0 && draws.of(hash[id]) * (2 * weight - 1) < weight ? 2 * weight - 1 : 0,
  );
}

/** The variance of a sum of the files' sizes, for each byte of that sum. */
function dispersionOf(weights: Float64Array, { largest }: Candidates): number {
  let [bytes, variance] = [0, 0];
  for (let id = 0; id < weights.length; id++) {
    if (weights[id] <= 1) continue;
    bytes += weights[id] * largest[id];
    variance += weights[id] * (weights[id] - 1) * largest[id] ** 2;
  }
  return bytes > 0 ? variance / bytes : 0;
}

/** On a disk of less than so many times its dispersion, chance decides too much of what fits. */
const LEAST_DISPERSIONS = 30;

/** The least disk that the trace can speak for: 0 unless it is a sample. */
export function leastCapacityOf(trace: Trace & Partial<Sample>): number {
  return LEAST_DISPERSIONS * (trace.dispersion ?? 0);
}
