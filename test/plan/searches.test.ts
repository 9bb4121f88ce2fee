import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generate, loadProfile } from '../../src/index.js';
import { plannerLike } from '../../src/plan/planner.js';
import { Attempts, meets } from '../../src/plan/search/attempts.js';
import { ladderTo, ROUGHLY, Search } from '../../src/plan/search/search.js';
import { figuresOf } from '../../src/plan/target.js';
import { replay } from '../../src/replay/replay.js';
import { loadLayouts } from '../../src/replay/tiers/load-hierarchy.js';
import { replayLayouts, withTier } from '../../src/replay/tiers/replay-hierarchy.js';
import { Recording } from '../../src/trace/recording.js';

const ENOUGH = 1e9;
const smooth = (size) => 0.05 + 0.9 / (1 + (size / 1e7) ** 0.6);
const replaying =
  (curve, tried = []) =>
  async (sizes) => {
    tried.push(...sizes);
    return sizes.map((size) => ({ references: 1, missRatio: curve(size) }));
  };

async function aimed(curve, missRatio, sampleCurve?) {
  const tried = [];
  const pilot = sampleCurve && { attempts: new Attempts(replaying(sampleCurve)), least: 0 };
  const search = new Search(replaying(curve, tried), { ladder: ladderTo(ENOUGH), aimsBelow: ENOUGH, pilot });
  return { ...((await search.find({ missRatio })) ?? (await search.nearest({ missRatio }))), tried };
}

describe('a search that aims', () => {
  test.each([0.15, 0.3, 0.5, 0.8])('a sample that is 2%% off leads to %d in three exact replays', async (target) => {
    const { setting, tried } = await aimed(smooth, target, (size) => smooth(size * 1.02));
    const truth = 1e7 * (0.9 / (target - 0.05) - 1) ** (1 / 0.6);
    expect(setting / truth).toBeGreaterThanOrEqual(1);
    expect(setting / truth).toBeLessThan(1.0011);
    expect(tried.length).toBeLessThanOrEqual(3);
  });

  test('on any staircase, with any sample or none, it ends at the step that first succeeds', () => {
    const stairs = fc
      .array(fc.tuple(fc.double({ min: 0, max: 9.5, noNaN: true }), fc.nat(100)), { minLength: 1, maxLength: 12 })
      .map((steps) => steps.map(([power, percent]) => [Math.round(10 ** power) - 1, percent / 100]));
    const curveOf = (steps) => (size) => Math.min(1, ...steps.map(([from, value]) => (size >= from ? value : 1)));
    return fc.assert(
      fc.asyncProperty(stairs, fc.option(stairs, { nil: undefined }), fc.nat(99), async (steps, other, percent) => {
        const target = percent / 100;
        const { setting, result, tried } = await aimed(curveOf(steps), target, other && curveOf(other));
        const truth = Math.min(...steps.map(([from, value]) => (value <= target ? from : Infinity)));
        expect(result.missRatio <= target).toBe(truth < Infinity);
        if (truth < Infinity) expect(setting - truth).toBeLessThanOrEqual(setting * 0.001);
        expect(tried.length).toBeLessThan(70);
      }),
      { seed: 5, numRuns: 300 },
    );
  });

  test.each([
    ['no sample', false],
    ['a sample that shows it too', true],
  ])('a dip at a step of the ladder is found below larger disks that fail, with %s', async (_, hasSample) => {
    const dipping = (size) => (size >= 3e6 && size < 5e6 ? 0.1 : smooth(size));
    const { setting } = await aimed(dipping, 0.2, hasSample ? dipping : undefined);
    expect(setting / 3e6).toBeGreaterThanOrEqual(1);
    expect(setting / 3e6).toBeLessThan(1.0011);
  });
});

describe('a search from a guess', () => {
  const cliffAt = (least) => (size) => (size >= least ? 0 : 1);

  test.each([3, 990, 1000, 1700, 250_000])('from 1,000 it comes near a true %i in few replays', async (least) => {
    const tried = [];
    const { setting } = await new Search(replaying(cliffAt(least), tried), ROUGHLY).find({ missRatio: 0.5 }, 1000);
    expect(setting).toBeGreaterThanOrEqual(least);
    expect(Math.log(setting / least)).toBeLessThanOrEqual(Math.max(0.015, 0.04 * Math.abs(Math.log(least / 1000))));
    expect(tried.length).toBeLessThan(15);
  });

  test('with a ladder it is as exact as without the guess, and finds a dip below it', async () => {
    const dipping = (size) => (size >= 3e6 && size < 5e6 ? 0.1 : smooth(size));
    const { setting } = await new Search(replaying(dipping), { ladder: ladderTo(ENOUGH) }).find(
      { missRatio: 0.2 },
      2e8,
    );
    expect(setting / 3e6).toBeGreaterThanOrEqual(1);
    expect(setting / 3e6).toBeLessThan(1.0011);
  });
});

describe('a planner that is given a first guess', () => {
  const planned = (least, guess) => {
    const replayOn = async (_trace, capacity) => ({ capacity, references: 1, missRatio: capacity >= least ? 0 : 1 });
    const precedent = { replayOn, searched: { setting: 1000 } };
    return plannerLike(precedent, { bytes: 1e9, fixedDisk: true }, guess).plan({ missRatio: 0.5 });
  };

  test.each([1, 1e4, 3e6, 1e9])('from %d it comes within 2% of the least disk', async (guess) => {
    const { capacity } = (await planned(5e6, guess)).result;
    expect(capacity).toBeGreaterThanOrEqual(5e6);
    expect(capacity).toBeLessThanOrEqual(5.1e6);
  });

  test('a target that no disk meets is answered with an ample one', async () => {
    const { result } = await planned(Infinity, 1000);
    expect(result).toMatchObject({ met: false, capacity: null, replay: { capacity: 16e9 } });
  });
});

test('with a precision of 0, a success between two failing steps of the ladder is found', async () => {
  const curve = (drives) => (drives === 11 || drives >= 50 ? 0 : 1);
  const search = new Search(replaying(curve), { ladder: [1, 8, 16, 32, 64], atOnce: 8, precision: 0 });
  expect((await search.find({ missRatio: 0.5 })).setting).toBe(11);
});

test('searches for several targets at once find what each would alone, in as many passes as one', async () => {
  const passesFor = async (targets) => {
    let passes = 0;
    const replayEach = (sizes) => {
      passes++;
      return replaying(smooth)(sizes);
    };
    const search = new Search(replayEach, { ladder: ladderTo(ENOUGH), width: 40, atOnce: Infinity });
    const found = await Promise.all(targets.map((missRatio) => search.find({ missRatio })));
    return { passes, settings: found.map(({ setting }) => setting) };
  };
  const targets = [0.15, 0.3, 0.5];
  const alone = await Promise.all(targets.map((target) => passesFor([target])));
  expect(await passesFor(targets)).toEqual({ passes: 3, settings: alone.flatMap(({ settings }) => settings) });
});

test('a replay is given up only if the whole of it would fail, and most such are', async () => {
  const trace = await Recording.of(generate(await loadProfile('slac-1977', { days: 30 })));
  const [layout] = await loadLayouts({ hierarchies: ['disk-tape'] });
  const warmup = 3 * 86_400;
  const ways = [
    (capacities, allowance?) => replay(trace, { policies: ['fifo'], capacities, warmup, allowance }),
    ([size], allowance?) => replayLayouts(trace, [withTier(layout, 0, { capacity: `${size}` })], { warmup, allowance }),
  ];
  for (const replayEach of ways) {
    const [result] = await replayEach([2e8]);
    for (const figure of ['missRatio', 'byteMissRatio', 'traffic', 'totalTraffic']) {
      const attempts = new Attempts(replayEach);
      await attempts.at(0);
      const limit = figuresOf(result)[figure];
      expect((await attempts.unlessFailing(2e8, { [figure]: limit * 0.99 })).result).toBeUndefined();
      expect(meets(await attempts.unlessFailing(2e8, { [figure]: limit }), { [figure]: limit })).toBe(true);
    }
  }
});
