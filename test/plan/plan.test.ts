import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { plan, planHierarchy } from '../../src/plan/plan.js';
import { ladderTo, Search } from '../../src/plan/search/search.js';
import { replay } from '../../src/replay/replay.js';
import { replayHierarchy } from '../../src/replay/tiers/replay-hierarchy.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { command, commandJson } from '../helpers/command.js';
import { DAY, reads, START, traces } from '../replay/tiers/random-traces.js';

/** Ten rounds of ten files: lru hits only with room for all, and a tenth of the references are cold. */
const LOOP = traceFromEvents(reads('0123456789'.repeat(10)));

describe('the smallest disk', () => {
  test.each(['event', 'day'])('by %s, the answer meets the target and one byte less does not', (step) =>
    fc.assert(
      fc.asyncProperty(
        traces(DAY),
        fc.nat(10),
        fc.constantFrom('lru', 'fifo', 'min'),
        async (events, tenths, policy) => {
          const trace = traceFromEvents(events);
          const at = async (capacity) => (await replay(trace, { policies: [policy], capacities: [capacity], step }))[0];
          const roomy = await at(1000);
          fc.pre(roomy.references > 0);
          const missRatio = tenths / 10;
          const [found] = await plan(trace, { policies: [policy], targets: [{ missRatio }], step });
          expect(found.met).toBe(roomy.missRatio <= missRatio);
          if (!found.met) return;
          expect(found.replay).toEqual(await at(found.capacity));
          expect(found.missRatio).toBeLessThanOrEqual(missRatio);
          if (found.capacity > 0) expect((await at(found.capacity - 1)).missRatio).toBeGreaterThan(missRatio);
        },
      ),
      { seed: 7, numRuns: 40 },
    ),
  );

  test("Belady's anomaly does not hide the smaller disk", async () => {
    // fifo misses 9 times with room for three, 10 times with four, and 5 times with five.
    const trace = traceFromEvents(reads('123412512345'));
    const [found] = await plan(trace, { policies: ['fifo'], targets: [{ missRatio: 9 / 12 }] });
    expect(found.capacity).toBe(3);
  });

  test('a range of small disks that meet the target is found below larger ones that do not', async () => {
    const missRatio = (size) => ((size >= 2000 && size < 2700) || size >= 9000 ? 0.1 : 0.9);
    const replayEach = async (sizes) => sizes.map((size) => ({ references: 1, missRatio: missRatio(size) }));
    const { setting } = await new Search(replayEach, { ladder: ladderTo(10_000), width: 3 }).find({ missRatio: 0.5 });
    expect(setting).toBeGreaterThanOrEqual(2000);
    expect(setting).toBeLessThanOrEqual(2002);
  });

  test('policies are ranked for each target, equals alike, and look-ahead is marked', async () => {
    const results = await plan(LOOP, {
      policies: ['lru,fifo', 'min'],
      targets: [{ missRatio: 0.5 }, { missRatio: 0.1 }],
    });
    expect(results.map(({ policy, rank, capacity, readsFuture }) => [policy, rank, capacity, readsFuture])).toEqual([
      ['min', 1, 6, true],
      ['lru', 2, 10, false],
      ['fifo', 2, 10, false],
      ['lru', 1, 10, false],
      ['fifo', 1, 10, false],
      ['min', 1, 10, true],
    ]);
  });

  test('cold misses above the target are given as the reason, and a warm-up removes them', async () => {
    const options = { policies: ['lru'], targets: [{ missRatio: 0.05 }] };
    const [cold] = await plan(LOOP, options);
    expect(cold).toMatchObject({ met: false, rank: null, capacity: null, missRatio: 0.1 });
    expect(cold.reason).toMatch(/Cold misses.* 10 of 100 references/);
    expect((await plan(LOOP, { ...options, warmup: 10 }))[0]).toMatchObject({ met: true, capacity: 10, missRatio: 0 });
  });

  test('traffic is bytes a day', async () => {
    const coldTraffic = 10 / (99 / DAY);
    const targets = [{ traffic: coldTraffic }, { traffic: coldTraffic * 0.99 }];
    expect((await plan(LOOP, { policies: ['lru'], targets })).map(({ capacity }) => capacity)).toEqual([10, null]);
  });

  test('threshold is searched over its idle time', async () => {
    const [found] = await plan(LOOP, { policies: ['threshold'], targets: [{ missRatio: 0.1 }] });
    expect(found).toMatchObject({ policy: 'threshold:idle=10s', fixedDisk: false });
  });

  test('an access time is met through the miss ratio that it allows', async () => {
    const hierarchies = ['disk-tape', 'disk-mass-store'];
    const results = await planHierarchy(LOOP, { hierarchies, targets: [{ accessTime: 2 }, { accessTime: 0.01 }] });
    expect(results[0]).toMatchObject({ hierarchy: 'disk-mass-store', capacity: 10, rank: 1 });
    expect(results[0].accessTime).toBeNear(0.9 * 0.05 + 0.1 * 15.15, 5e-10);
    expect(results[1].reason).toMatch(/20 s\. Cold misses/);
    expect(results[2].reason).toMatch(/fastest tier alone takes 50 ms/);
  });

  test.each([
    [{}, /needs a target/],
    [{ targets: [{ missRatio: 5 }] }, /from 0 to 1/],
    [{ targets: [{ missratio: 0.5 }] }, /Did you mean "missRatio"/],
    [{ targets: [{ accessTime: 1 }] }, /--hierarchy/],
    [{ targets: [{ missRatio: 0.5 }], warmup: 1e6 }, /No reference is counted: the warm-up of .* outlasts the trace/],
  ])('%j is refused', (options, message) =>
    expect(plan(LOOP, { policies: ['lru'], ...options })).rejects.toThrow(message),
  );
});

describe('the cheapest thresholds', () => {
  const tier = (name, storagePerGiBMonth, retrievalPerGiB, more) => ({
    name,
    prices: { storagePerGiBMonth, retrievalPerGiB },
    ...more,
  });
  const hierarchy = {
    tiers: [
      tier('hot', 30, 0),
      tier('cool', 10, 8, { rule: { idle: '60d' }, latency: '1s' }),
      tier('cold', 1, 40, { rule: { idle: '90d' }, latency: '100s' }),
    ],
  };
  // Files that are read every 4, 25 and 80 days, and one that is never read again.
  const events = [4, 25, 80, 1000].flatMap((period) =>
    Array.from({ length: Math.floor(240 / period) + 1 }, (_, turn) => ({
      time: START + turn * period * DAY,
      file: period,
      size: 2 ** 30,
    })),
  );
  const trace = traceFromEvents(events.sort((a, b) => a.time - b.time));
  const withThresholds = (cool, cold) => ({
    tiers: hierarchy.tiers.map((fields, at) =>
      at === 0 ? fields : { ...fields, rule: { idle: [cool, cold][at - 1] } },
    ),
  });

  test.each([{}, { missRatio: 0.2 }, { accessTime: 0.5 }])('for %j, nothing on a grid is cheaper', async (target) => {
    const [found] = await planHierarchy(trace, { hierarchies: [hierarchy], targets: [target] });
    const steps = ['0', '1d', '5d', '10d', '30d', '60d', '90d', '180d', 'never'];
    const hierarchies = steps.flatMap((cool) => steps.map((cold) => withThresholds(cool, cold)));
    const allowed = (await replayHierarchy(trace, { hierarchies })).filter(
      ({ missRatio, accessTime }) =>
        missRatio <= (target.missRatio ?? 1) && accessTime.mean <= (target.accessTime ?? 1e9),
    );
    expect(found.met).toBe(true);
    expect(found.costPerMonth).toBeLessThanOrEqual(Math.min(...allowed.map(({ costPerMonth }) => costPerMonth)));
    expect(found.costPerMonth).toBeLessThan(found.costPerMonthAsGiven);
    const answer = withThresholds(
      ...found.thresholds.map(({ seconds }) => (seconds === null ? 'never' : `${seconds}s`)),
    );
    expect((await replayHierarchy(trace, { hierarchies: [answer] }))[0]).toEqual(found.replay);
  });

  test("a service's limits on its thresholds hold", async () => {
    const set = { 'tiers.cool.rule.earliest': '40d', 'tiers.cold.rule.fixed': true };
    const [{ thresholds }] = await planHierarchy(trace, { hierarchies: [hierarchy], set });
    expect(thresholds.map(({ seconds }) => seconds / DAY)).toEqual([40, 90]);
  });

  test('a hierarchy without prices is refused', async () => {
    const hierarchies = [{ tiers: [{ name: 'a' }, { name: 'b', rule: { idle: '1d' } }] }];
    await expect(planHierarchy(trace, { hierarchies })).rejects.toThrow(/has no prices/);
  });
});

describe('the command', () => {
  const input = 'time,file,size\n0,a,10\n1,b,10\n2,a,10\n3,b,10\n';

  test('it answers each target, from a pipe, and says when none is met', async () => {
    const args = ['plan', '-', '--policy', 'lru,min', '--miss-ratio', '50%,0.1'];
    const { results } = await commandJson(args, { input });
    expect(results.map(({ capacity }) => capacity)).toEqual([20, 20, null, null]);
    expect((await command(args, { input })).stdout).toMatch(/min \(reads the future\) +20 B[\s\S]*No setting of lru/);
  });

  test.each([
    ['--miss-ratio 5', '--miss-ratio: found "5", must be a ratio'],
    ['--miss-ratio 5% --capacity 1GB', 'takes no --capacity'],
    ['--miss-ratio 5% --find capacity', '--find needs --hierarchy'],
    ['--hierarchy disk-tape --find thresholds', 'needs a tier with a rule'],
  ])('%s is refused by name', async (args, message) => {
    const { status, stderr } = await command(['plan', '-', ...args.split(' ')], { input });
    expect(status).toBe(2);
    expect(stderr).toContain(message);
  });
});
