import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { POLICIES } from '../../../src/replay/policies/index.js';
import { replay } from '../../../src/replay/replay.js';
import { replayHierarchy } from '../../../src/replay/tiers/replay-hierarchy.js';
import { traceFromEvents } from '../../../src/trace/events.js';
import { DAY, reads, START, traces } from './random-traces.js';

const RUNS = { seed: 3, numRuns: 40 };
const EVENT_POLICIES = POLICIES.filter((policy) => policy.byEvent).map(({ name }) => name);

async function through(tiers, events, { hierarchy = {}, ...options } = {}) {
  const named = tiers.map((tier, index) => ({ name: `t${index}`, ...tier }));
  const hierarchies = [{ ...hierarchy, tiers: named }];
  return (await replayHierarchy(traceFromEvents(events, 16), { hierarchies, ...options }))[0];
}

/** The size of each file that is live at the end. */
function liveSizes(events) {
  const live = new Map();
  for (const { op, file, size } of events) op === 'delete' ? live.delete(file) : live.set(file, size);
  return [...live.values()];
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

describe.each(EVENT_POLICIES)('%s in a tier', (policy) => {
  test('in any tier, it loses no file and overfills nothing', () => {
    const middle = fc.record({
      capacity: fc.nat(20),
      onRead: fc.constantFrom('move', 'copy', 'stay'),
      rule: fc.option(
        fc.nat(8).map((seconds) => ({ idle: `${seconds}s` })),
        { nil: undefined },
      ),
    });
    return fc.assert(
      fc.asyncProperty(traces(), fc.nat(20), fc.array(middle, { maxLength: 3 }), async (events, capacity, between) => {
        const limited = [{ capacity }, ...between].map((tier) => ({ ...tier, policy }));
        const { tiers, references } = await through([...limited, {}], events);
        for (const [index, tier] of limited.entries())
          expect(tiers[index].peakBytes).toBeLessThanOrEqual(tier.capacity);
        expect(sum(tiers.map((tier) => tier.references))).toBe(references);
        const held = sum(tiers.map(({ finalBytes }) => finalBytes));
        if (between.some(({ onRead }) => onRead === 'copy'))
          expect(held).toBeGreaterThanOrEqual(sum(liveSizes(events)));
        else expect(held).toBe(sum(liveSizes(events)));
      }),
      RUNS,
    );
  });
});

test('two lru tiers of equal files miss as one disk of their joint size', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.nat(12), { minLength: 40 }), fc.nat(5), fc.nat(5), async (files, first, second) => {
      const options = { policies: ['lru'], capacities: [first + second] };
      const [joint] = await replay(traceFromEvents(reads(files)), options);
      const { tiers } = await through([{ capacity: first }, { capacity: second }, {}], reads(files));
      expect(tiers[2].references).toBe(joint.misses);
    }),
    RUNS,
  ));

test('a rule by idle time misses as the threshold policy does', () =>
  fc.assert(
    fc.asyncProperty(traces(), fc.nat(12), async (events, idle) => {
      const [plain] = await replay(traceFromEvents(events), { policies: [`threshold:idle=${idle}s`] });
      const tiered = await through([{}, { rule: { idle: `${idle}s` } }], events, { hierarchy: { firstMetIn: 't1' } });
      expect([tiered.misses, tiered.coldMisses]).toEqual([plain.misses, plain.coldMisses]);
    }),
    RUNS,
  ));

/** Looks at every file on every day. Each tier's moves in, references, and byte-days. */
function dayByDay(tiers, events) {
  const totals = tiers.map(() => ({ transitions: 0, references: 0, byteDays: 0 }));
  const files = new Map();
  const hasPassed = (days, seconds) => days === undefined || seconds >= Number.parseInt(days, 10) * DAY;
  const ruled = (file, now) =>
    tiers.findLastIndex(
      ({ rule }) =>
        rule &&
        file.size >= rule.minimumSize &&
        hasPassed(rule.idle, now - file.used) &&
        hasPassed(rule.age, now - file.written),
    );
  for (let now = START; ; now += DAY) {
    for (const { op, file: name, size, born, seen } of events.filter(({ time }) => time === now)) {
      if (op === 'delete') files.delete(name);
      else if (op === 'present') {
        const file = { size, used: seen, written: born };
        files.set(name, { ...file, tier: Math.max(0, ruled(file, now - DAY)) });
      } else {
        if (op === 'create' || !files.has(name)) files.set(name, { tier: 0, written: now });
        const file = Object.assign(files.get(name), { size, used: now });
        if (op !== 'create') totals[file.tier].references++;
        if (op === 'write') file.written = now;
        if (op === 'write' || tiers[file.tier].onRead === 'move') file.tier = 0;
      }
    }
    if (now === events.at(-1).time) return totals;
    for (const file of files.values()) {
      if (ruled(file, now) > file.tier) totals[Object.assign(file, { tier: ruled(file, now) }).tier].transitions++;
      totals[file.tier].byteDays += file.size;
    }
  }
}

test('rules by idle time and age agree with a day-by-day simulation', () => {
  const days = fc.nat(14).map((count) => `${count}d`);
  const minimumSize = fc.nat(6);
  const tier = fc.oneof(
    fc.record({ rule: fc.record({ age: days, minimumSize }), onRead: fc.constant('stay') }),
    fc.record({ rule: fc.record({ idle: days, minimumSize }), onRead: fc.constantFrom('move', 'stay') }),
    fc.record({ rule: fc.record({ idle: days, age: days, minimumSize }), onRead: fc.constantFrom('move', 'stay') }),
  );
  // At this price a byte for a day costs 1.
  const prices = { storagePerGiBMonth: 30 * 2 ** 30 };
  return fc.assert(
    fc.asyncProperty(traces(DAY), fc.array(tier, { minLength: 1, maxLength: 4 }), async (events, lower) => {
      const tiers = [{}, ...lower].map((fields) => ({ ...fields, prices }));
      const found = (await through(tiers, events)).tiers;
      expect(
        found.map(({ transitions, references, cost }) => ({
          transitions,
          references,
          byteDays: Math.round(cost.storage),
        })),
      ).toEqual(dayByDay(tiers, events));
    }),
    { ...RUNS, numRuns: 300 },
  );
});

test('a tier with a capacity is paid for whole, unless it is billed for use', async () => {
  const events = [
    { time: START, op: 'create', file: 'a', size: 2 ** 30 },
    { time: START + 60 * DAY, op: 'delete', file: 'a' },
  ];
  const disk = { capacity: '10GiB', prices: { storagePerGiBMonth: 3 } };
  expect((await through([disk, {}], events)).cost.total).toBeNear(60, 5e-10);
  expect((await through([{ ...disk, billedFor: 'use' }, {}], events)).cost.total).toBeNear(6, 5e-10);
});

test('an empty trace, and a warm-up longer than the trace, cost nothing', async () => {
  const options = { hierarchies: ['disk-tape', 's3-lifecycle'], warmup: 1e6 };
  for (const events of [[], [{ time: START, op: 'create', file: 'a' }, ...reads('abc')]]) {
    for (const result of await replayHierarchy(traceFromEvents(events), options)) {
      expect(result).toMatchObject({ references: 0, costPerMonth: 0, cost: { total: 0 }, accessTime: { mean: 0 } });
    }
  }
});

describe('access time', () => {
  test.each([
    ['disk-tape', [0.07, 0.25, 2.05, 20]],
    ['disk-mass-store', [0.051, 0.065, 0.201, 1.56]],
  ])("%s gives the thesis's table", async (name, published) => {
    for (const [at, misses] of [1, 10, 100, 1000].entries()) {
      const events = reads(Array.from({ length: 10_000 }, (_, row) => row % misses));
      const [result] = await replayHierarchy(traceFromEvents(events), { hierarchies: [name], capacities: ['100%'] });
      expect(result.missRatio).toBe(misses / 10_000);
      // The table has two or three digits.
      expect(Math.abs(result.accessTime.mean / published[at] - 1)).toBeLessThan(0.011);
    }
  });

  test('percentiles are within 0.8% above those of the sorted times', () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.nat(1e9), { minLength: 1, maxLength: 2000, size: 'max' }), async (sizes) => {
        const events = sizes.map((size, file) => ({ time: START, file, size }));
        const { accessTime } = await through([{ latency: '1ms', bandwidth: '1MB/s' }], events);
        const sorted = sizes.map((size) => 0.001 + size / 1e6).sort((a, b) => a - b);
        for (const [field, perMille] of Object.entries({ p50: 500, p95: 950, p99: 990, p999: 999, max: 1000 })) {
          const ratio = accessTime[field] / sorted[Math.ceil((sorted.length * perMille) / 1000) - 1];
          expect(ratio).toBeGreaterThanOrEqual(1);
          expect(ratio).toBeLessThan(1.008);
        }
        expect(accessTime.mean / (sum(sorted) / sorted.length)).toBeNear(1, 5e-10);
      }),
      { ...RUNS, numRuns: 20 },
    ));
});
