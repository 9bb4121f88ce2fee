// Traces long enough to be sampled. Whatever a sample suggested is held against exact replays.
import { afterAll, expect, test } from 'vitest';
import { studyPolicies } from '../../src/analyze/policy-study.js';
import { checkFit } from '../../src/fit/check.js';
import { exactCurve, realCurvesOf } from '../../src/fit/fidelity-curves.js';
import { generate, plan, planHierarchy, replay, replayHierarchy } from '../../src/index.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { Recording, withRecording } from '../../src/trace/recording.js';
import { capacitiesFor, meanDifference } from '../../src/verify/measures/fidelity.js';
import { dice, draftOf, reads } from '../fit/workloads.js';

const EVENTS = 1_020_000;
const FILES = 100_000;

const events = reads(EVENTS, dice('long').zipf(FILES, 0.6)).map((event, at) => ({
  ...event,
  time: event.time + at * 9,
}));
const trace = await Recording.of(traceFromEvents(events));
afterAll(() => trace.close());

const missRatioAt = async (policy, capacity) =>
  (await replay(trace, { policies: [policy], capacities: [capacity] }))[0].missRatio;

test("a plan's disk meets the target on the whole trace, and is within 0.1% of the least for lru", async () => {
  const results = await plan(trace, { policies: ['lru', 'gdsf'], targets: [{ missRatio: 0.4 }, { missRatio: 0.01 }] });
  expect(results.map(({ met }) => met)).toEqual([true, true, false, false]);
  for (const { policy, capacity, missRatio } of results.slice(0, 2)) {
    expect(await missRatioAt(policy, capacity)).toBe(missRatio);
    expect(await missRatioAt(policy, Math.floor(capacity * 0.999))).toBeGreaterThan(0.4);
  }
  expect(results[2].missRatio).toBe(results[2].replay.coldMisses / EVENTS);
});

test("a report's curve is near the exact one, and the disk that it names is exact", async () => {
  const options = { policies: ['sieve'], warmup: EVENTS * 5 };
  const { curves, ranking } = await studyPolicies(trace, options);
  const estimates = curves.filter(({ exact }) => !exact);
  expect(estimates.length).toBeGreaterThan(5);
  const disks = ranking[0].needs.flatMap(({ capacity }) => [capacity, Math.floor(capacity * 0.99)]);
  const exact = await replay(trace, {
    ...options,
    capacities: [...estimates.map(({ capacity }) => capacity), ...disks],
  });
  const on = (disk) => exact.find(({ capacity }) => capacity === disk).missRatio;
  for (const { capacity, missRatio } of estimates) expect(Math.abs(missRatio - on(capacity))).toBeLessThan(0.02);
  for (const { capacity, missRatio } of ranking[0].needs) {
    expect(on(capacity)).toBeLessThanOrEqual(missRatio);
    expect(on(Math.floor(capacity * 0.99))).toBeGreaterThan(missRatio);
  }
});

test('the cheapest threshold is the one that trying every step finds', async () => {
  const prices = (storagePerGiBMonth, retrievalPerGiB) => ({ storagePerGiBMonth, retrievalPerGiB });
  const hierarchyAt = (idle) => ({
    tiers: [
      { name: 'hot', prices: prices(30, 0) },
      { name: 'cold', prices: prices(1, 2), rule: { idle } },
    ],
  });
  const [found] = await planHierarchy(trace, { hierarchies: [hierarchyAt('60d')], targets: [{ missRatio: 0.4 }] });
  const steps = [
    '0',
    '1h',
    '3h',
    '6h',
    '12h',
    ...[1, 2, 3, 5, 7, 10, 14, 21, 30, 45, 60, 90].map((days) => `${days}d`),
  ];
  const allowed = (await replayHierarchy(trace, { hierarchies: steps.map(hierarchyAt) })).filter(
    ({ missRatio }) => missRatio <= 0.4,
  );
  expect(allowed.length).toBeGreaterThan(1);
  expect(found.costPerMonth).toBe(Math.min(...allowed.map(({ costPerMonth }) => costPerMonth)));
});

test.each([
  ['its own profile', 0.6, true],
  ['the profile of a slightly steeper popularity', 0.645, false],
])('the check of %s gives each curve the verdict of exact replays', async (_, skew, isGood) => {
  const profile = await draftOf(reads(EVENTS, dice('long').zipf(FILES, skew)));
  const realCurves = await realCurvesOf(trace);
  const targets = {
    ...realCurves,
    figures: [],
    structure: [],
    rounded: { 'distinct-bytes': realCurves.distinctBytes },
  };
  const { curves, passed } = await checkFit(profile, targets, ['1'], { real: trace });
  expect(passed).toBe(isGood);
  const capacities = capacitiesFor(targets.distinctBytes);
  await withRecording(generate(profile, { seed: '1' }), async (synthetic) => {
    for (const { policy, difference, bound, met, exact = true } of curves) {
      const [real, own] = await Promise.all([trace, synthetic].map((source) => exactCurve(source, policy, capacities)));
      const truth = meanDifference(real.missRatios, own.missRatios);
      expect(met).toBe(truth <= bound);
      expect(Math.abs(difference - truth)).toBeLessThan(exact ? 1e-5 : 0.01);
    }
  });
  expect(curves.some(({ exact }) => exact === false)).toBe(isGood);
});
