import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { forecast, generate, loadProfile, replay, verify } from '../../src/index.js';
import { smallerSite } from '../../src/model/smaller-site.js';
import { command } from '../helpers/command.js';
import { totalsOf } from '../trace/sampling/rows.js';

const failures = ({ results }) => results.filter(({ verdict }) => verdict !== 'pass').map(({ key }) => key);

it.each([
  ['backup-server', 50],
  ['ml-training', 37],
])('%s meets every closed form with %i users', async (name, users) => {
  expect(failures(await verify(await loadProfile(name, { users }), { seed: 'not used before' }))).toEqual([]);
});

it('backup-server fails where a night is missed', async () => {
  const profile = await loadProfile('backup-server', { set: { 'jobs.incremental.chance': 0.99 } });
  expect(failures(await verify(profile, { seeds: 1 }))).toContain('nightly');
});

it('a sample of ml-training misses as the whole does', async () => {
  const options = { policies: ['lru'], capacities: ['1TB'], sample: 0.1, range: false };
  const [{ missRatio }] = await replay(generate(await loadProfile('ml-training')), options);
  expect(missRatio).toBeNear(0.847, 0.02);
});

it('a sample of a large backup server is drawn from some of its clients', async () => {
  const profile = await loadProfile('backup-server', { users: 1e6, days: 1 });
  expect(smallerSite(profile, 0.001).share).toBeLessThan(0.1);
  const { liveFiles } = await totalsOf(generate(profile).sampled({ rate: 0.001, seed: '1' }));
  expect(liveFiles / 36e6).toBeNear(1, 0.03);
});

it("a forecast for more users adds their own files, and keeps the shared ones' size", async () => {
  const profile = await loadProfile({
    days: 30,
    users: { count: 10 },
    datasets: { data: { files: 100, size: 1e9 } },
    jobs: { job: { every: '1w', reads: { data: {} }, writes: { size: 1e9, keepLast: 5 } } },
  });
  const { today, growth, results } = await forecast(profile, { years: 2, users: '3x', range: false });
  expect([today, ...results].map(({ bytes }) => bytes / 1e9)).toEqual([150, 200, 250]);
  expect(growth.rate).toBeNear(0, 1e-9);
});

it('the profiles in the manual are valid', async () => {
  const blocksOf = (page) => [...readFileSync(page, 'utf8').matchAll(/^```yaml\n(.*?)^```/gms)].map(([, text]) => text);
  const [extension] = blocksOf('docs/guides/own-environment.md');
  const [dumps, restore] = blocksOf('docs/reference/jobs.md');
  for (const fields of [parse(extension), parse(dumps), { extends: 'backup-server', jobs: parse(restore) }])
    await loadProfile(fields);
});

it('profile init says that facts leave the jobs out', async () => {
  const { stderr } = await command(['profile', 'init', '--bytes', '1PB', '--like', 'backup-server']);
  expect(stderr).toContain('has scheduled jobs');
});
