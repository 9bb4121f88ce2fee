import fc from 'fast-check';
import { replay } from '../../src/replay/replay.js';
import { RandomStream } from '../../src/support/random.js';
import { traceFromEvents } from '../../src/trace/events.js';

export const HOUR = 3600;
export const DAY = 86_400;
/** Noon on a Wednesday. */
export const START = 1_704_283_200;

const OPS = ['read', 'read', 'read', 'read', 'read', 'read', 'write', 'create', 'delete'];
/** With `present` rows in mid-trace, as when a listing is merged with a log. */
export const LATE_PRESENT = [...OPS, 'present', 'present'];
const GAPS = [0, 0, 1, HOUR, HOUR, 2 * HOUR, 5 * HOUR, 12 * HOUR, DAY, 4 * DAY];

/** Present files, creates, overwrites, deletes, resizes, empty and huge files, equal times and idle days. */
export function randomEvents({ seed, files, length, sizeOf = mixedSize, ops = OPS }) {
  const random = RandomStream.named(String(seed), 'test trace');
  const pick = (items) => items[random.below(items.length)];
  const sizes = Array.from({ length: files }, () => sizeOf(random));
  const events = [];
  for (let file = random.below(files + 1) - 1; file >= 0; file--) {
    const seen = START - random.below(200) * HOUR;
    const born = seen - random.below(200) * HOUR;
    const history = pick([{ born, seen }, { born, seen }, { born }, { seen }, {}]);
    events.push({ time: START, op: 'present', file, size: sizes[file], ...history });
  }
  for (let time = START, count = 0; count < length; count++) {
    time += pick(GAPS);
    const file = Math.floor(files * random.next() * random.next());
    if (random.next() < 0.12) sizes[file] = sizeOf(random);
    const labels = { volume: file % 4, request: pick([undefined, count >> 2, count >> 2]) };
    const op = pick(ops);
    const history = op === 'present' && { seen: time - random.below(100) * HOUR };
    events.push({ time, op, file, size: sizes[file], ...labels, ...history });
  }
  return events;
}

function mixedSize(random) {
  return random.below(random.next() < 0.1 ? 80 : 12);
}

/** Holds `check` for random traces, each with capacities and a warm-up, read in batches of some length. */
export function forRandomTraces(check, runs = 60, ops = OPS) {
  const cases = fc.record({
    seed: fc.nat(),
    files: fc.integer({ min: 1, max: 30 }),
    length: fc.constantFrom(1, 5, 20, 80, 200, 200),
    batchRows: fc.constantFrom(1, 7, 512),
    capacities: fc.uniqueArray(fc.integer({ min: 0, max: 120 }), { minLength: 1, maxLength: 3 }),
    warmup: fc.constantFrom(0, 0, 12 * HOUR, 3 * DAY),
  });
  const property = fc.asyncProperty(cases, ({ batchRows, capacities, warmup, ...shape }) => {
    const events = randomEvents({ ...shape, ops });
    const replayed = (options) => replay(traceFromEvents(events, batchRows), { capacities, warmup, ...options });
    return check({ events, capacities: capacities.toSorted((a, b) => a - b), warmup, replayed, seed: shape.seed });
  });
  return fc.assert(property, { seed: 1977, numRuns: runs });
}

export function reads(names, sizes = {}, gap = 1) {
  return [...names].map((file, index) => ({ time: START + index * gap, file, size: sizes[file] ?? 1 }));
}
