import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { planHierarchy } from '../../src/library/plan.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { scratchFolder } from '../helpers/cli.js';
import { bill, on, until } from '../replay/tiers/bills.js';
import { FAULTS_IN } from './provider-limits.js';

/** Files in three folders, each read for a while that is the folder's own, and some deleted. */
export function randomEvents(random) {
  const lives = [0, 1, 2].map(() => 400 ** random());
  const events = Array.from({ length: 12 }, (_, at) => {
    const file = `${'abc'[at % 3]}/${at}`;
    const size = Math.round(10 ** (5 + 5 * random()));
    const born = 100 * random();
    const later = (op, share) => on(born + lives[at % 3] * share, op, size, file);
    return [
      later('create', 0),
      ...Array.from({ length: 6 }, () => later('read', random())),
      ...(random() < 0.3 ? [later('delete', 1.5)] : []),
    ];
  });
  return [...events.flat(), until(720)].sort((a, b) => a.time - b.time);
}

/** For each provider: its rules from a list of a prefix, two optional steps and an expiry; and their deletions. */
const PROVIDERS = {
  s3: {
    rulesFrom: (plans, random) => ({
      Rules: plans.map(({ prefix, cool, archive, expiry }, at) => ({
        ID: `r${at}`,
        Status: 'Enabled',
        Filter: random() < 0.5 ? { Prefix: prefix } : { And: { Prefix: prefix, ObjectSizeGreaterThan: 1e6 } },
        ...(cool && {
          Transitions: [
            { Days: cool, StorageClass: random() < 0.5 ? 'STANDARD_IA' : 'ONEZONE_IA' },
            ...(archive ? [{ Days: archive, StorageClass: 'GLACIER' }] : []),
          ],
        }),
        ...(expiry && { Expiration: { Days: expiry } }),
      })),
    }),
    kept: ({ Rules }) =>
      Rules.map(({ ID, Filter, Expiration, Status }) => [ID, Filter, Expiration, Expiration && Status]).sort(),
  },
  azure: {
    rulesFrom: (plans, random) => ({
      rules: plans.map(({ prefix, cool, archive, expiry }, at) => {
        const byAccess = random() < 0.5;
        const after = (days) =>
          days && { [byAccess ? 'daysAfterLastAccessTimeGreaterThan' : 'daysAfterModificationGreaterThan']: days };
        const baseBlob = {
          tierToCool: after(cool),
          tierToArchive: after(archive),
          delete: after(expiry),
          enableAutoTierToHotFromCool: cool && byAccess,
        };
        return {
          name: `r${at}`,
          enabled: true,
          type: 'Lifecycle',
          definition: { filters: { blobTypes: ['blockBlob'], prefixMatch: [prefix] }, actions: { baseBlob } },
        };
      }),
    }),
    kept: ({ rules }) =>
      rules.map(
        ({
          name,
          enabled,
          definition: {
            filters,
            actions: { baseBlob },
          },
        }) => [name, filters, baseBlob.delete, baseBlob.delete && enabled],
      ),
  },
  gcs: {
    rulesFrom: (plans) => ({
      rule: plans.flatMap(({ prefix, cool, archive, expiry }) =>
        [
          [{ type: 'SetStorageClass', storageClass: 'NEARLINE' }, { age: cool }],
          [
            { type: 'SetStorageClass', storageClass: 'ARCHIVE' },
            { age: archive, matchesStorageClass: ['NEARLINE'] },
          ],
          [{ type: 'Delete' }, { age: expiry }],
        ].flatMap(([action, condition]) =>
          condition.age ? { action, condition: { ...condition, matchesPrefix: [prefix] } } : [],
        ),
      ),
    }),
    kept: ({ rule }) =>
      rule
        .filter(({ action }) => action.type === 'Delete')
        .map((deletion) => JSON.stringify(deletion))
        .sort(),
  },
};

/** Rules for two prefixes, which by the seed are the same, apart, or one within the other. */
export function randomRules(provider, random, seed) {
  const maybe = (days) => (random() < 0.6 ? days + Math.floor(60 * random()) : undefined);
  const plans = ['a/', ['a/', 'b/', 'a/1'][seed % 3]].map((prefix) => {
    const cool = maybe(30);
    return { prefix, cool, archive: cool && maybe(120), expiry: maybe(200) ?? (cool ? undefined : 50) };
  });
  return JSON.parse(JSON.stringify(PROVIDERS[provider].rulesFrom(plans, random)));
}

/** With every class allowed, so that all of a provider's limits come into play. */
export async function planned(hierarchy, events, options = {}) {
  const rulesOut = join(scratchFolder(), 'rules.json');
  const [found] = await planHierarchy(traceFromEvents(events), {
    hierarchies: [hierarchy],
    rulesOut,
    archive: true,
    ...options,
  });
  expect(JSON.parse(readFileSync(rulesOut, 'utf8'))).toEqual(found.rules);
  return { ...found, readBack: await bill(rulesOut, events) };
}

/** What must hold of any plan, on random rules and traces. Even seeds have a target. */
export function testRandomPlans(provider, seeds) {
  function expectSound({ rules, readBack, replay, costPerMonth, costPerMonthAsGiven }, target) {
    expect(FAULTS_IN[provider](rules)).toEqual([]);
    expect(readBack.cost.total).toBeNear(replay.cost.total, 5e-13);
    expect(readBack.accessTime).toEqual(replay.accessTime);
    if (!target.accessTime) expect(costPerMonth).toBeLessThanOrEqual(costPerMonthAsGiven);
  }

  test.each(seeds)(
    "a plan of the user's rules is valid, keeps deletions and filters, and reads back (seed %i)",
    async (seed) => {
      const random = seedrandom(`${provider} ${seed}`);
      const given = randomRules(provider, random, seed);
      expect(FAULTS_IN[provider](given)).toEqual([]);
      const events = randomEvents(random);
      const target = seed % 2 ? {} : { accessTime: 100 };
      const found = await planned(given, events, target);
      expectSound(found, target);
      expect(PROVIDERS[provider].kept(found.rules)).toEqual(PROVIDERS[provider].kept(given));
      expect(found.readBack.lifecycle.expired).toBe((await bill(given, events)).lifecycle.expired);
    },
  );

  test.each(seeds)('so is a plan of the shipped hierarchy (seed %i)', async (seed) => {
    const target = seed % 2 ? {} : { accessTime: 100 };
    const found = await planned(`${provider}-lifecycle`, randomEvents(seedrandom(`shipped ${seed}`)), target);
    expectSound(found, target);
    expect(JSON.stringify(found.rules)).not.toMatch(/expir|delete/i);
  });

  test('where nothing should move, the file is still one that the provider takes', async () => {
    const found = await planned(`${provider}-lifecycle`, [on(0, 'create'), on(0.5, 'read'), on(1, 'delete')]);
    expectSound(found, {});
    expect(found.thresholds.filter(({ seconds }) => seconds !== null)).toEqual([]);
  });
}
