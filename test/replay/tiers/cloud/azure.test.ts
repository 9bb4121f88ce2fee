import { expect, test } from 'vitest';
import { bill, expectCost, GIB, months, on, tiersInUse, until } from '../bills.js';

const modified = (days) => ({ daysAfterModificationGreaterThan: days });
const policy = (baseBlob, filters = {}, others = {}) => ({
  rules: [
    {
      name: 'r',
      enabled: true,
      type: 'Lifecycle',
      definition: { filters: { blobTypes: ['blockBlob'], ...filters }, actions: { baseBlob, ...others } },
    },
  ],
});
const WRITE = 0.055 / 10_000;

test('the shipped policy: a blob goes through every tier, is read from the archive and is deleted early', async () => {
  const { cost, accessTime } = await bill('azure-lifecycle', [on(0, 'create'), on(200, 'read'), on(240, 'delete')]);
  expectCost(cost, {
    storage: 0.018 + 0.01 * 2 + 0.0045 * 3 + 0.00099 * 2,
    minimumStay: 0.00099 * months(120),
    restoredCopies: 0.018 * months(7),
    writes: WRITE,
    transitions: (0.1 + 0.18 + 0.11) / 10_000,
    reads: (5.5 + 0.0044) / 10_000,
    retrieval: 0.022,
  });
  expect(accessTime.max).toBeNear(15 * 3600 + GIB / 1e8, 5e-7);
});

const plain = policy({ tierToCool: modified(30) }, { prefixMatch: ['box/logs', 'other'] });
const withNulls = policy(
  { tierToCool: { ...modified(30), daysAfterCreationGreaterThan: null }, delete: null },
  { prefixMatch: ['box/logs'], blobIndexMatch: null },
  { snapshot: null },
);
const capitalised = JSON.parse(
  JSON.stringify(withNulls).replace(/"(\w)(\w+":)/g, (_, first, rest) => `"${first.toUpperCase()}${rest}`),
);

test.each([
  ['the portal', plain],
  ['az', { id: '/subscriptions/0', name: 'DefaultManagementPolicy', policy: withNulls, type: 'Microsoft.Storage' }],
  ['the REST API', { name: 'default', properties: { policy: plain } }],
  ['PowerShell', { StorageAccountName: 'mine', ...capitalised }],
])('a policy is read as %s prints it', async (_, document) => {
  const events = [on(0, 'create', 1, 'box/logs/a'), on(0, 'create', 2, 'box/data/logs'), until(40)];
  const { tiers, lifecycle } = await bill(document, events);
  expect([tiers.map(({ finalBytes }) => finalBytes), lifecycle.notModelled]).toEqual([[2, 1, 0, 0], []]);
});

test.each([
  ['daysAfterCreationGreaterThan', 30],
  ['daysAfterModificationGreaterThan', 40],
  ['daysAfterLastAccessTimeGreaterThan', 50],
])('%s 30 deletes on day %i', async (time, day) => {
  const { cost } = await bill(policy({ delete: { [time]: 30 } }), [
    on(0, 'create'),
    on(10, 'write'),
    on(20, 'read'),
    until(90),
  ]);
  expect(cost.storage).toBeNear(0.018 * months(day), 5e-13);
});

test('a read leaves a blob in Cool, unless the rule brings it back, which it does once in 30 days', async () => {
  const events = [on(0, 'create'), on(15, 'read'), on(30, 'read'), on(50, 'read'), until(55)];
  const tierToCool = { daysAfterLastAccessTimeGreaterThan: 10 };
  expect((await bill(policy({ tierToCool }), events)).cost.storage).toBeNear(
    0.018 * months(10) + 0.01 * months(45),
    5e-13,
  );
  expectCost((await bill(policy({ tierToCool, enableAutoTierToHotFromCool: true }), events)).cost, {
    storage: 0.018 * months(10 + 10 + 5) + 0.01 * months(5 + 25),
    minimumStay: 0.01 * months(25 + 5),
    writes: WRITE,
    transitions: (2 * 0.1) / 10_000,
    reads: (3 * 0.01) / 10_000,
    retrieval: 3 * 0.01,
  });
});

test('the archive also waits for the days since the last change of tier', async () => {
  const rules = policy({
    tierToCool: modified(30),
    tierToArchive: { ...modified(35), daysAfterLastTierChangeGreaterThan: 20 },
  });
  const endOn = async (day) => tiersInUse(await bill(rules, [on(0, 'create'), until(day)]));
  expect([await endOn(49), await endOn(51)]).toEqual([['cool'], ['archive']]);
});

test.each([
  [
    policy({ delete: modified(1) }, { blobIndexMatch: [{ name: 'k', op: '==', value: 'v' }] }),
    /all of it.*blobIndexMatch/,
  ],
  [policy({ delete: modified(1) }, { blobTypes: ['appendBlob'] }), /all of it.*appendBlob/],
  [policy(undefined, {}, { snapshot: { delete: { daysAfterCreationGreaterThan: 1 } } }), /r: snapshot/],
])('what cannot be modelled is named', async (rules, named) => {
  const result = await bill(rules, [on(0, 'create'), until(40)]);
  expect([tiersInUse(result), result.lifecycle.notModelled]).toEqual([['hot'], [expect.stringMatching(named)]]);
});

test('an action needs a time of the blob', async () => {
  const rules = policy({ tierToArchive: { daysAfterLastTierChangeGreaterThan: 7 } });
  await expect(bill(rules, [until(0)])).rejects.toThrow(/tierToArchive in rule "r" needs a time/);
});
