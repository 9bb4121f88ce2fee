import { replayHierarchy, traceFromEvents } from '../../../src/index.js';
import { RandomStream } from '../../../src/support/random.js';

/** A disk that is never full, above a library that reads one byte a second. */
export function diskAndLibrary(library, { disk = {}, tape = {} } = {}) {
  return {
    tiers: [
      { name: 'disk', capacity: 1e12, ...disk },
      { name: 'tape', onRead: 'copy', bandwidth: '1B/s', library: { drives: 1, ...library }, ...tape },
    ],
  };
}

/** The hierarchy's result, with its library's beside it. */
export async function through(events, library, { disk, tape, ...options } = {}) {
  const hierarchies = [diskAndLibrary(library, { disk, tape })];
  const [result] = await replayHierarchy(traceFromEvents(events), { hierarchies, ...options });
  return { ...result, library: result.tiers[1].library };
}

/** Reads of empty files that are all different, a mean `gap` apart. */
export function poissonReads(count, gap, seed = 'tape') {
  const random = RandomStream.named(seed, 'recalls');
  let time = 0;
  return Array.from({ length: count }, (_, file) => {
    time -= gap * Math.log(1 - random.next());
    return { time, file, size: 0 };
  });
}
