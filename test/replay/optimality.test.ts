import fc from 'fast-check';
import { expect, test } from 'vitest';
import { replay } from '../../src/replay/replay.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { total } from './naive-files.js';
import { reads } from './random-traces.js';

const subsets = (items) => items.reduce((all, item) => all.flatMap((subset) => [subset, [...subset, item]]), [[]]);

/** Tries every choice of files to keep at every miss. */
function fewestMisses(names, sizes, capacity, held = []) {
  if (names.length === 0) return 0;
  const [file, ...rest] = names;
  if (held.includes(file)) return fewestMisses(rest, sizes, capacity, held);
  const choices = subsets(held)
    .map((kept) => [...kept, file])
    .filter((kept) => total(kept.map((name) => sizes[name] ?? 1)) <= capacity);
  return 1 + Math.min(...choices.map((kept) => fewestMisses(rest, sizes, capacity, kept)));
}

async function misses(policy, names, sizes, capacity) {
  const [result] = await replay(traceFromEvents(reads(names, sizes)), { policies: [policy], capacities: [capacity] });
  return result.misses;
}

const SIZES = { A: 1, B: 2, C: 2 };

test("Stritter's Appendix B: min misses on both returns, where keeping A would miss on one", async () => {
  // On a disk of 3, C needs B's room. min drops A first, for nothing, and then B as well.
  expect(await misses('min', 'ABCBA', SIZES, 3)).toBe(3 + 2);
  expect(fewestMisses('ABCBA', SIZES, 3)).toBe(3 + 1);
  expect(await misses('largest', 'ABCBA', SIZES, 3)).toBe(3 + 1);
});

const sequences = fc.array(fc.constantFrom(...'ABCD'), { minLength: 1, maxLength: 9, size: 'max' });
const RUNS = { seed: 1977, numRuns: 80 };

test('on files of one size min equals the best of all choices', () =>
  fc.assert(
    fc.asyncProperty(sequences, fc.integer({ min: 1, max: 3 }), async (names, capacity) => {
      expect(await misses('min', names, {}, capacity)).toBe(fewestMisses(names, {}, capacity));
    }),
    RUNS,
  ));

test('on files of unequal size no policy beats the best of all choices', () =>
  fc.assert(
    fc.asyncProperty(sequences, fc.integer({ min: 3, max: 6 }), async (names, capacity) => {
      const sizes = { ...SIZES, D: 3 };
      const best = fewestMisses(names, sizes, capacity);
      for (const policy of ['min', 'gopt'])
        expect(await misses(policy, names, sizes, capacity)).toBeGreaterThanOrEqual(best);
    }),
    RUNS,
  ));
