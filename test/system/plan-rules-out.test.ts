import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { planHierarchy } from '../../src/library/plan.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { scratchFolder } from '../helpers/cli.js';
import { FAULTS_IN } from '../plan/provider-limits.js';
import { planned, testRandomPlans } from '../plan/random-plans.js';
import { GIB, on, until } from '../replay/tiers/bills.js';
import { DAY, START } from '../replay/tiers/random-traces.js';

describe.each(Object.keys(FAULTS_IN))('%s', (provider) => testRandomPlans(provider, [2]));

test('the checks of the limits can fail', () => {
  const Transitions = [
    { Days: 0.5, StorageClass: 'STANDARD_IA' },
    { Days: 20, StorageClass: 'GLACIER' },
  ];
  expect(FAULTS_IN.s3({ Rules: [{ Status: 'Enabled', Filter: {}, Transitions, Expiration: { Days: 20 } }] })).toEqual([
    'part of a day',
    'too young',
    'leaves early',
    'moves after expiry',
  ]);
});

const s3Rule = (ID, fields) => ({ ID, Status: 'Enabled', Filter: { Prefix: `${ID}/` }, ...fields });
const to = (StorageClass, Days) => ({ Days, StorageClass });
const unread = [on(0, 'create', GIB, 'cold/a'), until(400)];

test('each prefix gets its own answer, and what the trace cannot judge is kept', async () => {
  const kept = [
    s3Rule('absent', { Transitions: [to('STANDARD_IA', 45)] }),
    s3Rule('tagged', { Filter: { Tag: { Key: 'k', Value: 'v' } }, Transitions: [to('GLACIER', 5)] }),
    s3Rule('off', { Status: 'Disabled', Expiration: { Days: 1 } }),
  ];
  const Rules = [
    s3Rule('cold', { Transitions: [to('STANDARD_IA', 30)] }),
    s3Rule('hot', { Transitions: [to('STANDARD_IA', 30), to('DEEP_ARCHIVE', 2000)] }),
    ...kept,
  ];
  const reads = Array.from({ length: 400 }, (_, day) => on(day, 'read', GIB, 'hot/b'));
  const { rules, rulesKept } = await planned({ Rules }, [unread[0], ...reads, unread[1]], { tailAccessTime: '1m' });
  expect(rules.Rules).toEqual([
    s3Rule('cold', { Transitions: [to('DEEP_ARCHIVE', 0)] }),
    s3Rule('hot', { Transitions: [to('DEEP_ARCHIVE', 2000)] }),
    ...kept,
  ]);
  expect(rulesKept).toEqual(['absent']);
});

test('a bucket with no rule that moves or deletes gets one for all objects', async () => {
  const tidy = s3Rule('all-objects', { AbortIncompleteMultipartUpload: { DaysAfterInitiation: 7 } });
  const { rules } = await planned({ Rules: [tidy] }, unread);
  expect(rules.Rules).toEqual([
    tidy,
    s3Rule('all-objects2', { Filter: { Prefix: '' }, Transitions: [to('DEEP_ARCHIVE', 0)] }),
  ]);
});

test('a prefix in the old form becomes a filter only beside a new rule', async () => {
  const old = (action) => ({ Rules: [{ ID: 'old', Status: 'Enabled', Prefix: 'cold/', ...action }] });
  const filtersOf = async (given) =>
    (await planned(given, unread)).rules.Rules.map(({ Prefix, Filter }) => Filter ?? Prefix);
  expect(await filtersOf(old({ Expiration: { Days: 1 } }))).toEqual(['cold/']);
  expect(await filtersOf(old({ NoncurrentVersionExpiration: { NoncurrentDays: 1 } }))).toEqual([
    { Prefix: 'cold/' },
    { Prefix: '' },
  ]);
});

test('no object is moved into a class that a rule deletes from', async () => {
  const rule = [
    { action: { type: 'SetStorageClass', storageClass: 'NEARLINE' }, condition: { age: 30 } },
    { action: { type: 'Delete' }, condition: { age: 100, matchesStorageClass: ['COLDLINE'] } },
  ];
  expect(await planned({ rule }, unread)).toMatchObject({ rules: { rule }, rulesKept: ['rule 1', 'rule 2'] });
});

test('switching costs a transition for each listed object that moves, and the rest of its stay', async () => {
  const listed = (file, days) => ({ ...on(0, 'present', GIB, file), born: START - days * DAY });
  const Rules = ['cold', 'hot'].map((name) => s3Rule(name, { Transitions: [to('STANDARD_IA', 30)] }));
  const reads = Array.from({ length: 400 }, (_, day) => on(day, 'read', GIB, 'hot/c'));
  const events = [listed('cold/a', 10), listed('cold/b', 40), listed('hot/c', 5), listed('hot/d', 50), ...reads];
  const { switching } = await planned({ Rules }, events, { missRatio: 0 });
  expect(switching).toMatchObject({
    transitions: 2,
    cost: expect.toBeNear((2 * 0.05) / 1000 + (0.0125 * 20) / 30, 5e-13),
    filesLeftLower: 1,
  });
});

test("a tier's least size becomes a filter", async () => {
  const set = { 'tiers.deep-archive.rule.minimumSize': '2GiB' };
  const events = [on(0, 'create', 2 * GIB, 'large'), ...unread];
  const { rules, readBack, replay } = await planned('s3-lifecycle', events, { hierarchySet: set });
  expect(rules.Rules.map(({ Filter }) => Filter)).toContainEqual({ ObjectSizeGreaterThan: 2 * GIB - 1 });
  expect(readBack.cost.total).toBeNear(replay.cost.total, 5e-13);
});

test.each([
  [{ hierarchy: 's3-intelligent-tiering' }, /moves its files by itself/],
  [{ hierarchy: 's3-lifecycle', hierarchySet: { provider: null } }, /names no provider/],
  [{ hierarchy: 's3-lifecycle', hierarchySet: { 'tiers.standard-ia.rule.idle': '40d' } }, /goes by idle time/],
  [{ hierarchy: 'azure-lifecycle', hierarchySet: { 'tiers.cool.rule.minimumSize': '1MB' } }, /no size filter/],
  [{ hierarchy: 's3-lifecycle,gcs-lifecycle' }, /writes one answer, and this plan has 2/],
  [{ hierarchy: 'disk-tape', find: 'capacity' }, /does not combine with --find capacity/],
  [{ hierarchy: 's3-lifecycle', accessTime: '1ms' }, /was not written, since no rules meet the target/],
])('%j writes nothing', async (options, message) => {
  const rulesOut = join(scratchFolder(), 'rules.json');
  await expect(planHierarchy(traceFromEvents([on(0, 'read'), until(1)]), { ...options, rulesOut })).rejects.toThrow(
    message,
  );
  expect(existsSync(rulesOut)).toBe(false);
});

test("the user's own rules are never replaced", async () => {
  const rulesOut = join(scratchFolder(), 'rules.json');
  writeFileSync(rulesOut, '{"Rules": []}');
  for (const options of [
    { hierarchy: [rulesOut] },
    { hierarchy: 's3-standard', hierarchySet: { lifecycle: rulesOut } },
  ]) {
    await expect(planHierarchy(traceFromEvents(unread), { ...options, rulesOut })).rejects.toThrow(/is also an input/);
  }
});
