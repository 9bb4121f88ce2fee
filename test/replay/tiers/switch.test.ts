import { expect, test } from 'vitest';
import { planHierarchy } from '../../../src/library/plan.js';
import { planAnswer } from '../../../src/report/plan/answer.js';
import { traceFromEvents } from '../../../src/trace/events.js';
import { bill, expectCost, GIB, months, on, tiersInUse, until } from './bills.js';
import { DAY, START } from './random-traces.js';

const old = (file = 'a', age = 1000, size = GIB) => ({ ...on(0, 'present', size, file), born: START - age * DAY });
const rule = (StorageClass, Days) => ({
  Rules: [{ Status: 'Enabled', Filter: { Prefix: '' }, Transitions: [{ Days, StorageClass }] }],
});
const fromStandard = { switchFrom: 's3-standard' };
const plan = async (events, options) =>
  (await planHierarchy(traceFromEvents(events), { onCaution() {}, ...options }))[0];

test.each([rule('INTELLIGENT_TIERING', 30), 's3-intelligent-tiering'])(
  'old objects enter the frequent tier of %j, and save nothing for 30 days',
  async (hierarchy) => {
    const { switching } = await bill(hierarchy, [old('a', 1000, 1000 * GIB), until(20)], fromStandard);
    const [{ cost, costBefore }] = switching.months;
    expect(cost).toBeGreaterThan(costBefore);
    expect(switching).toMatchObject({ paybackDay: 31, projectedDays: 345 });
    const saved = 1000 * ((0.023 - 0.0125) * months(60) + (0.023 - 0.004) * months(275));
    expect(switching.firstYearSaving).toBeNear(saved, 1e-4);
  },
);

test('a switch pays for its moves and the rest of each stay, and pays back when the saving has covered them', async () => {
  const { cost, switching } = await bill(rule('GLACIER_IR', 0), [old('a', 40), until(400)], {
    switchFrom: rule('STANDARD_IA', 30),
  });
  const once = { minimumStay: 0.0125 * months(20), transitions: 0.02 / 1000 };
  expectCost(cost, { storage: 0.004 * months(400), ...once });
  const [price, daily] = [once.minimumStay + once.transitions, (0.0125 - 0.004) / 30];
  expect(switching).toMatchObject({
    transitions: 1,
    cost: expect.toBeNear(price, 5e-13),
    paybackDay: Math.ceil(price / daily),
    firstYearSaving: expect.toBeNear(365 * daily - price, 5e-13),
    firstYearCostBefore: expect.toBeNear(0.0125 * months(365), 5e-13),
    projectedDays: 0,
    fullReadCost: expect.toBeNear(0.03 - 0.01 + (0.01 - 0.001) / 1000, 5e-13),
  });
  expect(switching.months.map((month) => month.cost)).toEqual(
    [0.004 + price, ...Array(12).fill(0.004), 0.004 / 3].map((amount) => expect.toBeNear(amount, 5e-13)),
  );
});

test('a read of every file pays for the egress from a cloud below the disk', async () => {
  const prices = { retrievalPerGiB: 0.02, egressPerGiB: 0.09 };
  const tiers = [{ name: 'disk' }, { name: 'cloud', rule: { idle: '1d' }, prices }];
  const { switching } = await bill({ tiers }, [old('a', 40, 10 * GIB), until(5)], { switchFrom: 'none' });
  expect(switching.fullReadCost).toBeNear(10 * (0.02 + 0.09), 5e-13);
});

test('a switch whose reads cost more than it saves never pays', async () => {
  const reads = Array.from({ length: 73 }, (_, at) => on(5 * at + 2, 'read'));
  const { switching } = await bill(rule('GLACIER_IR', 0), [old(), ...reads, until(365)], fromStandard);
  const [unread, taken] = [0.019 * months(365) - 0.02 / 1000, 73 * (0.03 + (0.01 - 0.0004) / 1000)];
  expect(switching.paybackDay).toBeNull();
  expect(switching.firstYearSaving).toBeNear(unread - taken, 5e-12);
});

test('a short trace fills the year as if it had been written out again and again', async () => {
  const turn = (at) => [
    on(50 * at + 1, 'create', GIB, `kept${at}`),
    on(50 * at + 2, 'create', GIB, `brief${at}`),
    on(50 * at + 20, 'read'),
    on(50 * at + 40, 'delete', 0, `brief${at}`),
    on(50 * at + 45, 'read', GIB, `kept${at}`),
  ];
  const first = [old(), old('gone'), on(0.5, 'read', GIB, 'gone'), on(0.6, 'delete', 0, 'gone')];
  const year = Array.from({ length: 8 }, (_, at) => turn(at))
    .flat()
    .filter(({ time }) => time < START + 365 * DAY);
  const [short, long] = await Promise.all(
    [
      [...turn(0), until(50)],
      [...year, until(365)],
    ].map(async (events) => (await bill(rule('DEEP_ARCHIVE', 10), [...first, ...events], fromStandard)).switching),
  );
  expect([short.projectedDays, long.projectedDays]).toEqual([315, 0]);
  expect(short.firstYearSaving).toBeNear(long.firstYearSaving, 5e-12);
});

test('a restored copy is billed in the month in which it lies there', async () => {
  const { switching } = await bill(rule('DEEP_ARCHIVE', 0), [old(), on(28, 'read'), until(90)], fromStandard);
  const [, second, third] = switching.months;
  expect(second.cost - third.cost).toBeNear(0.023 * months(5), 5e-13);
});

test('the old rules hold through a warm-up, so that it does not hide what the switch costs', async () => {
  const { cost } = await bill(rule('GLACIER_IR', 0), [old(), until(60)], { ...fromStandard, warmup: '30d' });
  expectCost(cost, { storage: 0.004, transitions: 0.02 / 1000 });
});

test('both bills are at the same prices', async () => {
  const hierarchySet = { 'tiers.standard.prices.storagePerGiBMonth': 1, 'tiers.standard-ia.rule.age': '60d' };
  const { switching } = await bill('s3-lifecycle', [on(0, 'create'), until(60)], {
    hierarchySet,
    switchFrom: 's3-lifecycle',
  });
  expect(switching.months.map(({ cost, costBefore }) => [cost, costBefore].map(Math.round))).toEqual([
    [1, 1],
    [1, 0],
  ]);
});

test('a switch to other storage is refused', async () => {
  await expect(bill('azure-lifecycle', [old()], { switchFrom: 's3-lifecycle' })).rejects.toThrow(
    /s3-lifecycle puts files in "standard-ia", and azure-lifecycle has no such tier/,
  );
});

const site = [old('cold'), old('young', 20), old('hot', 500, GIB / 128), on(50, 'read', GIB / 128, 'hot'), until(200)];

test.each([
  ['s3-standard', 's3-standard'],
  [rule('STANDARD_IA', 30), rule('STANDARD_IA', 30)],
  ['gcs-lifecycle', 'none'],
])('a plan of %j has the bill of its rules as a switch', async (hierarchy, switchFrom) => {
  const found = await plan(site, { hierarchy });
  const { cost, switching } = await bill(found.rules, site, { switchFrom });
  expect(cost.transitions).toBeGreaterThan(0);
  expect([cost, switching]).toEqual([found.replay.cost, found.switching]);
  expect(planAnswer([found]).headline[0]).toMatch(/has paid for itself on day \d+\. In the first year it saves/);
});

test('a few weeks of log get the rules that are best for a year, though they save nothing in those weeks', async () => {
  // Half of the data is read every week, which a class with retrieval fees would not repay.
  const reads = [1, 8, 15].map((day) => on(day, 'read', GIB, 'hot'));
  const { rules, switching } = await plan([old('cold'), old('hot'), ...reads, until(21)], { hierarchy: 's3-standard' });
  expect(rules.Rules[0].Transitions).toMatchObject([{ StorageClass: 'INTELLIGENT_TIERING' }]);
  expect(switching.paybackDay).toBeGreaterThan(30);
  expect(switching.firstYearSaving).toBeNear(0.0105 * months(60) + 0.019 * months(275), 1e-3);
});

test('a limit on waits holds in the rest of that year too', async () => {
  const events = [old('young', 0), old('cold'), on(20, 'read', GIB / 1024, 'young'), until(21)];
  const { thresholds } = await plan(events, { hierarchy: 's3-standard', archive: true, accessTime: '1m' });
  const archives = thresholds.filter(({ tier, seconds }) => /flexible|deep/.test(tier) && seconds !== null);
  expect(archives.map(({ seconds }) => seconds >= 365 * DAY)).toEqual([true]);
});

test('with atOnce a plan drops even the archive that the rules have', async () => {
  const events = [on(0, 'create'), until(400)];
  const placed = async (atOnce) => tiersInUse((await plan(events, { hierarchy: rule('GLACIER', 5), atOnce })).replay);
  expect([await placed(false), await placed(true)]).toEqual([['glacier-flexible'], ['glacier-instant']]);
});
