import { expect, test } from 'vitest';
import { Headroom } from '../../src/plan/headroom.js';
import { plan } from '../../src/plan/plan.js';
import { POLICIES } from '../../src/replay/policies/index.js';
import { prefetchWith } from '../../src/replay/prefetch-with.js';
import { replay } from '../../src/replay/replay.js';
import { planAnswer } from '../../src/report/plan/answer.js';
import { replayAnswer } from '../../src/report/replay/answer.js';
import { inWords } from '../../src/report/text/render.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { isReference, total } from './naive-files.js';
import { DAY, forRandomTraces, LATE_PRESENT, randomEvents, reads, START } from './random-traces.js';

const boundOf = (events, options) => replay(traceFromEvents(events), { policies: ['bound'], ...options });

/** Tries every set of files to keep after every row, which covers any eviction and any admission. */
function fewestMisses(events, capacity, warmup) {
  const sizes = [];
  let missesBySet = new Map([[0, 0]]);
  for (const event of events) {
    const { file, op, size, time } = event;
    const counts = isReference(event) && time >= events[0].time + warmup;
    const next = new Map();
    sizes[file] = size;
    for (const [held, before] of missesBySet) {
      const misses = before + (counts && !(held & (1 << file)) ? 1 : 0);
      const offered = op === 'delete' ? held & ~(1 << file) : held | (1 << file);
      for (let kept = 0; kept <= offered; kept++) {
        if (kept & ~offered || total(sizes.map((bytes, own) => (kept & (1 << own) ? bytes : 0))) > capacity) continue;
        next.set(kept, Math.min(misses, next.get(kept) ?? Infinity));
      }
    }
    missesBySet = next;
  }
  return Math.min(...missesBySet.values());
}

/** The paper's way: list every interval, sort them by cost, and take them while the budget lasts. */
function sortedMisses(events, capacity, warmup) {
  const counts = events.map((event) => isReference(event) && event.time >= events[0].time + warmup);
  const costs = events.flatMap(({ file }, row) => {
    const from = events.findLastIndex((other, at) => at < row && other.file === file);
    if (!counts[row] || from < 0 || events[from].op === 'delete' || events[from].size > capacity) return [];
    return events[from].size * total(counts.slice(from + 1, row + 1));
  });
  let left = capacity * total(counts);
  let misses = total(counts);
  for (const cost of costs.sort((a, b) => a - b)) {
    left -= cost;
    if (left >= 0) misses--;
  }
  return misses;
}

test('it never exceeds the best of all choices, and often meets it', async () => {
  const gaps = [];
  for (let seed = 0; seed < 150; seed++) {
    const events = randomEvents({ seed, files: 2 + (seed % 4), length: 30 });
    const warmup = (seed % 3) * DAY;
    for (const { capacity, misses } of await boundOf(events, { capacities: [0, 5, 11, 18, 70], warmup })) {
      gaps.push(fewestMisses(events, capacity, warmup) - misses);
    }
  }
  expect(Math.min(...gaps)).toBe(0);
  expect(gaps.filter((gap) => gap === 0).length).toBeGreaterThan(gaps.length / 2);
});

test('it is what sorting every interval gives, or by its bins one miss fewer', () =>
  forRandomTraces(async ({ events, warmup, replayed }) => {
    for (const { capacity, misses } of await replayed({ policies: ['bound'] })) {
      expect(sortedMisses(events, capacity, warmup) - misses).toBeOneOf([0, 1]);
    }
  }));

const RIVALS = POLICIES.filter(({ byEvent }) => byEvent).map(({ name }) => name);

test('no policy misses less, and all count the same references', () =>
  forRandomTraces(
    async ({ replayed, seed }) => {
      const rules = [{}, { highWatermark: 0.8, nightly: 0.5, minResidency: DAY }][seed % 2];
      const bounds = await replayed({ policies: ['bound'], ...rules });
      for (const result of await replayed({ policies: RIVALS, ...rules })) {
        const { misses, references, coldMisses, bytesReferenced } = bounds.find(
          (own) => own.capacity === result.capacity,
        );
        expect(result.misses).toBeGreaterThanOrEqual(misses);
        expect(result).toMatchObject({ references, coldMisses, bytesReferenced });
      }
    },
    20,
    LATE_PRESENT,
  ));

test('it holds when a file is listed twice, and a replay keeps the row that was seen last', async () => {
  const listed = (size, seen) => ({ time: START, op: 'present', file: 'A', size, seen });
  const events = [listed(1, START), listed(9, START - DAY), ...reads('A')];
  expect(await boundOf(events, { policies: ['lru', 'bound'], capacities: [1] })).toMatchObject([
    { misses: 0 },
    { misses: 0 },
  ]);
});

test('terabyte files give what small ones do, and one a byte too large never hits', async () => {
  const missesAt = async (size, capacity) =>
    (await boundOf(reads('AB'.repeat(2000), { A: size, B: size }), { capacities: [capacity] }))[0].misses;
  expect(await missesAt(1, 1)).toBe(2000);
  expect(await missesAt(21e12 + 1, 21e12 + 1)).toBe(2000);
  expect(await missesAt(21e12 + 1, 21e12)).toBe(4000);
});

test('it gives no traffic, in results or in their table', async () => {
  const results = await boundOf(reads('ABA'), { capacities: [2] });
  const none = { bytesRecalled: null, bytesMigrated: null, bytesWrittenBack: null, byteMissRatio: null };
  expect(JSON.parse(JSON.stringify(results))).toMatchObject([{ bound: true, misses: 2, ...none }]);
  expect(inWords(replayAnswer(results))).toMatch(/0\.6667( +-){3}\n/);
});

test.each([
  [{ step: 'day' }, 'bound cannot replay by day'],
  [{ prefetch: prefetchWith('last') }, 'does not hold with --prefetch'],
  [{ policies: ['bound:residency=1d'] }, 'takes no parameters'],
])('it refuses %j', (options, message) => expect(boundOf(reads('ABA'), options)).rejects.toThrow(message));

test('the least disk for a miss ratio is too small by a byte less, and enough at 0.1% more', async () => {
  const trace = traceFromEvents(
    randomEvents({ seed: 3, files: 60, length: 900, sizeOf: (random) => random.below(1e9) }),
  );
  const targets = [0.3, 0.6, 0.01];
  const disks = await new Headroom(
    trace,
    targets.map((missRatio) => ({ missRatio })),
    {},
  ).leastDisks();
  expect(disks[2]).toBeNull();
  for (const at of [0, 1]) {
    const capacities = [disks[at] - 1, Math.ceil(disks[at] * 1.001)];
    const [under, over] = (await replay(trace, { policies: ['bound'], capacities })).map(({ missRatio }) => missRatio);
    expect([under > targets[at], over <= targets[at]]).toEqual([true, true]);
  }
});

const loop = traceFromEvents(reads('ABCDEFGHIJ'.repeat(10)));

test('plan says what a better policy could save, and adds no row', async () => {
  // Half of the 100 references hit at a cost of 10 each, which takes a disk of 5. lru needs all 10.
  const results = await plan(loop, { policies: ['lru', 'threshold'], targets: [{ missRatio: 0.5 }, { traffic: 1e9 }] });
  expect(results.filter(({ fixedDisk }) => fixedDisk).map(({ bound }) => bound)).toEqual([
    { capacity: 5, missRatio: 0.1 },
    { capacity: null, missRatio: 1 },
  ]);
  expect(results.filter(({ fixedDisk }) => !fixedDisk).map(({ bound }) => bound)).toEqual([undefined, undefined]);
  expect(inWords(planAnswer(results))).toContain('less than 5 files, so a better one than lru could save at most 50%');
});

test('plan claims no bound with prefetching, and answers no traffic target from it', async () => {
  const targets = [{ missRatio: 0.5 }];
  const [result] = await plan(loop, { policies: ['lru'], targets, prefetch: prefetchWith('last') });
  expect(result).not.toHaveProperty('bound');
  await expect(plan(loop, { policies: ['bound'], targets: [{ traffic: 1 }] })).rejects.toThrow('only the miss ratio');
});
