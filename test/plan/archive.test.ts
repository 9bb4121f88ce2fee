import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { forecast, loadProfile, planHierarchy, traceFromEvents } from '../../src/index.js';
import { loadHierarchy } from '../../src/replay/tiers/load-hierarchy.js';
import { scratchFolder } from '../helpers/cli.js';
import { command } from '../helpers/command.js';
import { on, until } from '../replay/tiers/bills.js';

const HOUR = 3600;
/** Nothing is read, so the coldest class is always the cheapest. */
const EVENTS = [on(0, 'create', 1e11, 'logs/a'), on(0, 'create', 1e11, 'data/b'), until(1500)];
const trace = traceFromEvents(EVENTS);
const planned = async (hierarchy, options = {}) => (await planHierarchy(trace, { hierarchy, ...options }))[0];
const used = ({ thresholds }, rule?) =>
  thresholds.filter((one) => one.seconds !== null && (!rule || one.rule === rule)).map(({ tier }) => tier);
const waits = ({ replay }) => replay.tiers.flatMap(({ restoreWait }) => restoreWait ?? []);

test.each([
  ['s3-standard', 'glacier-instant', 'deep-archive', 12],
  ['s3-lifecycle', 'glacier-instant', 'deep-archive', 12],
  ['azure-lifecycle', 'cold', 'archive', 15],
])('%s goes to %s, and to %s only with archive', async (hierarchy, instant, coldest, hours) => {
  for (const source of [hierarchy, await loadHierarchy(hierarchy)]) {
    const safe = await planned(source);
    expect([used(safe), waits(safe)]).toEqual([[instant], []]);
    expect(JSON.stringify(safe.rules)).not.toMatch(/DEEP_ARCHIVE|"GLACIER"|tierToArchive/);
  }
  const allowed = await planned(hierarchy, { archive: true });
  expect([used(allowed), waits(allowed)]).toEqual([[coldest], [hours * HOUR]]);
});

test("Google's Archive needs no restore", async () => {
  const found = await planned('gcs-lifecycle');
  expect([used(found), waits(found)]).toEqual([['archive'], []]);
});

test('a class in your own rules is allowed for the files of that rule, and no colder one', async () => {
  const rule = (ID, StorageClass) => ({
    ID,
    Status: 'Enabled',
    Filter: { Prefix: `${ID}/` },
    Transitions: [{ Days: 200, StorageClass }],
  });
  const disabled = { ...rule('data', 'DEEP_ARCHIVE'), ID: 'off', Status: 'Disabled' };
  const found = await planned({ Rules: [rule('logs', 'GLACIER'), rule('data', 'STANDARD_IA'), disabled] });
  expect([used(found, 'logs'), used(found, 'data')]).toEqual([['glacier-flexible'], ['glacier-instant']]);
  expect(waits(found)).toEqual([4 * HOUR]);
});

test('an example rule becomes yours when you change it, and the others stay examples', async () => {
  const found = await planned('s3-lifecycle', { hierarchySet: { 'tiers.glacier-flexible.rule.age': '200d' } });
  expect(used(found)).toEqual(['glacier-flexible']);
});

test('in your own hierarchy a slow class is left out, as is one from which the service moves files to it', async () => {
  const tier = (name, price, fields) => ({ name, prices: { storagePerGiBMonth: price }, ...fields });
  const slow = { latency: '12h', onRead: 'move' };
  const direct = (idle) => ({ tiers: [tier('hot', 9, {}), tier('vault', 1, { ...slow, rule: { idle } })] });
  expect(used(await planned(direct('never')))).toEqual([]);
  expect(waits(await planned(direct('400d')))).toEqual([12 * HOUR]);
  const tiering = {
    tiers: [
      tier('hot', 9, {}),
      tier('managed', 9, { onRead: 'stay', rule: { age: 'never' } }),
      tier('vault', 1, { ...slow, rule: { idle: '180d', from: ['managed'], fixed: true } }),
    ],
  };
  expect(waits(await planned(tiering))).toEqual([]);
  expect(waits(await planned(tiering, { archive: true }))).toEqual([12 * HOUR]);
});

test('a forecast searches as a plan does, and gives the waits of rules that it only prices', async () => {
  const files = { startingFiles: 20, createsPerDay: 0.01, size: { type: 'lognormal', median: 1e10, sigma: 1 } };
  const rate = { type: 'weibull', shape: 1, scale: 1e-4 };
  const site = await loadProfile({ days: 1, users: { count: 2 }, classes: { files: { ...files, rate } } });
  const restores = async (options) =>
    (await forecast(site, { years: 1, range: false, ...options })).results[0].restores;
  const search = { hierarchy: 's3-standard', find: 'thresholds' };
  const deep = { tier: 'deep-archive', restoreWait: 12 * HOUR };
  expect(await restores(search)).toBeUndefined();
  expect(await restores({ ...search, archive: true })).toEqual([deep]);
  expect(await restores({ hierarchy: 's3-lifecycle' })).toContainEqual(deep);
});

test('each answer says how long a read waits, though no read of the trace did', async () => {
  const cwd = scratchFolder();
  const rows = EVENTS.map(({ time, op, file, size }) => `${time},${op},${file},${size ?? 0}\n`);
  writeFileSync(join(cwd, 't.csv'), `time,op,file,size\n${rows.join('')}`);
  const said = async (line) => (await command(line.split(' '), { cwd })).stdout;
  const wait = /wait for a restore: [^.]*12 h from deep-archive/;
  const safe = await said('plan t.csv --hierarchy s3-standard');
  expect(safe).not.toMatch(wait);
  expect(safe).toMatch('--archive would also try glacier-flexible and deep-archive');
  expect(await said('plan t.csv --hierarchy s3-standard --archive')).toMatch(wait);
  expect(
    await said('forecast --profile slac-1977 --set users.count=2 --years 1 --no-range --hierarchy s3-lifecycle'),
  ).toMatch(wait);
  await said('report t.csv --hierarchy s3-lifecycle -o r.html');
  expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toMatch(wait);
  expect((await command(['plan', 't.csv', '--miss-ratio', '5%', '--archive'], { cwd })).stderr).toMatch(
    '--archive needs --hierarchy',
  );
});
