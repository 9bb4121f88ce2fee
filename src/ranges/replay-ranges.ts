import type { Replayed } from '../plan/target.js';
import { choosePolicies } from '../replay/choose-policies.js';
import { type ReplayOptions, type ReplayResult, replay } from '../replay/replay.js';
import type { ReplayField } from '../support/range.js';
import { parsePercent } from '../support/units.js';
import { type Recording, withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { allAnswers, type Ensemble, mapAnswers } from './ensemble.js';
import { type Figures, meanSize, rangeOf, shareOfOne } from './figure-range.js';
import { cautionOfSmallSample } from './sample-cautions.js';
import { forPlainDisk, type RangeOptions, withEnsemble } from './wants-range.js';

const FIGURES: Figures<ReplayField> = {
  missRatio: ['missRatio', ({ missRatio }) => missRatio, shareOfOne],
  byteMissRatio: ['byteMissRatio', ({ byteMissRatio }) => byteMissRatio, shareOfOne],
  misses: ['misses', ({ misses }) => misses, () => 1],
  bytesRecalled: ['bytes', ({ bytesRecalled }) => bytesRecalled, meanSize],
  bytesPrefetched: ['bytes', ({ bytesPrefetched }) => bytesPrefetched],
  bytesWrittenBack: ['bytes', ({ bytesWrittenBack }) => bytesWrittenBack],
  mounts: ['misses', ({ mounts }) => mounts],
  capacity: ['stock', ({ capacity }) => capacity],
  bytesSaved: ['stock', ({ bytesSaved }) => bytesSaved],
  'accessTime.mean': ['wait', (result) => ('accessTime' in result ? result.accessTime.mean : undefined)],
  'accessTime.p99': ['stock', (result) => ('accessTime' in result ? result.accessTime.p99 : undefined)],
  costPerMonth: ['cost', (result) => ('cost' in result ? result.costPerMonth : undefined)],
};

/** As `replay`. On a profile's trace or a sample each result also has a range. */
export function replayWithRanges(whole: Trace, options: ReplayOptions & RangeOptions): Promise<ReplayResult[]> {
  return withEnsemble(forPlainDisk(whole, options), options, async (trace, ensemble) => {
    const results = await replay(trace, options);
    cautionOfSmallSample(trace, results, !options.capacities?.length);
    return curvesWithRanges(ensemble, results, options);
  });
}

/** Gives ranges to the results of policies, each for a disk of the same bytes. */
export function curvesWithRanges<Result extends ReplayResult>(
  ensemble: Ensemble | undefined,
  results: Result[],
  options: ReplayOptions,
  recorded?: Recording,
): Promise<Result[]> {
  const { capacities = [] } = options;
  const areBytes = capacities.length > 0 && capacities.every((size) => parsePercent(String(size)) === undefined);
  const run = (other: Trace) => (areBytes ? replay(other, options) : onSameDisks(other, results, options));
  return withRanges(ensemble, results, run, recorded);
}

/** Gives ranges to `results`, which `run` gives in the same order on any trace. */
export async function withRanges<Result extends Replayed>(
  ensemble: Ensemble | undefined,
  results: Result[],
  run: (trace: Trace) => Promise<Replayed[]>,
  recorded?: Recording,
): Promise<Result[]> {
  if (!ensemble || results.every(({ days, references }) => days === 0 && references === 0)) return results;
  const outcomes = await ensemble.ask(run, { recorded });
  return results.map((result, at) => {
    const others = mapAnswers(outcomes, (all) => all[at]);
    const { capacity, ...figures } = rangeOf(FIGURES, result, others, ensemble);
    // No more can be saved than there is.
    const data = Math.max(...[result, ...allAnswers(others)].map((own) => own.capacity + (own.bytesSaved ?? 0)));
    if (figures.bytesSaved) figures.bytesSaved[1] = Math.min(figures.bytesSaved[1] ?? data, data);
    const isSameDisk = allAnswers(others).every((other) => other.capacity === result.capacity);
    return { ...result, range: isSameDisk || !capacity ? figures : { capacity, ...figures } };
  });
}

/** A percentage would mean other bytes on another trace. */
function onSameDisks(trace: Trace, results: readonly ReplayResult[], options: ReplayOptions): Promise<ReplayResult[]> {
  return withRecording(trace, async (recording) => {
    const again: ReplayResult[] = [];
    for (const { label, request } of await choosePolicies(options.policies, options.step ?? 'event')) {
      const own = [...results.keys()].filter((at) => results[at].policy === label && !again[at]);
      if (own.length === 0) continue;
      const capacities = [...new Set(own.map((at) => results[at].capacity))];
      const curve = await replay(recording, { ...options, policies: [request], capacities });
      // A policy without a fixed disk has one result, whatever the capacities.
      for (const at of own) again[at] = curve.find(({ capacity }) => capacity === results[at].capacity) ?? curve[0];
    }
    return again;
  });
}
