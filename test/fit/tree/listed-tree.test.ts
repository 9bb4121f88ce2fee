import { expect, test } from 'vitest';
import { analyze, fit, generate, loadProfile, replayHierarchy, traceFromEvents } from '../../../src/index.js';
import { generate as generateModel } from '../../../src/model/generate.js';
import { sum } from '../../../src/support/arrays.js';
import { allEvents } from '../../helpers/events.js';
import { draftOf } from '../workloads.js';
import { byFolder, DAY, NOW, projectListing, projectLog, projectRules } from './sites.js';

const LISTING = projectListing();
const fitted = async (rows, options = {}) => (await fit(traceFromEvents(rows), options)).profile;
const startingFiles = async (profile) =>
  (await allEvents(generate({ ...profile, days: 0.001 }))).filter(({ op }) => op === 'present');
/** The share of the files that lie in folders whose files all agree in something. */
const agreeing = (events, figureOf) =>
  sum(byFolder(events).map((files) => (new Set(files.map(figureOf)).size === 1 ? files.length : 0))) / events.length;
const isCold = ({ time, seen }) => time - seen > 90 * DAY;
const plain = fitted(LISTING);

test("a listing's profile has its folders, with their owners and cold files together, and none of its names", async () => {
  const profile = await plain;
  const made = await startingFiles(profile);
  expect(byFolder(made).length).toBeNear(300, 6);
  expect(new Set(made.map(({ file }) => file.split('/').length))).toEqual(new Set([4]));
  expect(new Set(made.map(({ file }) => file.split('/')[0])).size).toBe(3);
  expect(agreeing(made, ({ user }) => user)).toBeGreaterThan(0.95);
  // Files that were dealt out at random would agree in about 2%.
  expect(agreeing(made, isCold)).toBeGreaterThan(0.85);
  const largeVideos = made.filter(({ size, file }) => size > 400e6 && file.endsWith('.mp4'));
  expect(largeVideos.length / made.filter(({ size }) => size > 400e6).length).toBeGreaterThan(0.9);
  expect(JSON.stringify(profile)).not.toMatch(/secret|smith|run-/);
});

test('owners who share folders do so in the profile too', async () => {
  const made = await startingFiles(await fitted(LISTING.map((row, at) => ({ ...row, user: String(at % 8) }))));
  expect(byFolder(made).length).toBeNear(300, 6);
  expect(agreeing(made, ({ user }) => user)).toBeLessThan(0.1);
  expect(agreeing(made, isCold)).toBeGreaterThan(0.5);
});

test('the order of the rows does not matter, and names without folders give no tree', async () => {
  const mixed = LISTING.map((_, at) => LISTING[(at * 7919) % LISTING.length]);
  expect((await fitted(mixed)).tree.branches).toEqual((await plain).tree.branches);
  expect((await fitted(LISTING.map((row, at) => ({ ...row, file: `/${at}.log` })))).tree).toBeUndefined();
});

test.each([
  ['C:/', 'C:\\'],
  ['/filer/', '\\\\filer\\'],
])('Windows paths give the tree of those with slashes: %s', async (root, windowsRoot) => {
  const inBoth = (rows, use) =>
    Promise.all(
      [(file) => root + file, (file) => windowsRoot + file.replaceAll('/', '\\')].map((nameOf) =>
        use(rows.map((row) => ({ ...row, file: nameOf(row.file) }))),
      ),
    );
  const listed = await inBoth(LISTING, async (rows) => (await fitted(rows, { keepFolders: 2 })).tree);
  const logged = await inBoth(projectLog(), async (rows) => (await draftOf(rows)).tree);
  const measured = await inBoth(projectLog(), async (rows) => (await analyze(traceFromEvents(rows))).structure);
  for (const [usual, windows] of [listed, logged, measured]) {
    expect(usual).toBeDefined();
    expect(windows).toEqual(usual);
  }
});

test('a tree changes no event, and a file keeps its path in a sample, a shard and a larger site', async () => {
  const profile = { ...(await plain), days: 30, growth: 1 };
  const [named, numbered] = [
    await allEvents(generate(profile)),
    await allEvents(generate({ ...profile, tree: undefined })),
  ];
  expect(named.map(({ file, ...rest }) => rest)).toEqual(numbered.map(({ file, ...rest }) => rest));
  expect(new Set(named.map(({ file }) => file)).size).toBe(new Set(numbered.map(({ file }) => file)).size);
  const steady = { ...profile, growth: undefined };
  const larger = new Set(
    (await allEvents(generate({ ...steady, days: 40, users: { count: 16 } }))).map(({ file }) => file),
  );
  const parts = [generateModel(steady).sampled({ rate: 0.2, seed: '1' }), generate(steady, { shard: '2/3' })];
  for (const part of parts) {
    const paths = (await allEvents(part)).map(({ file }) => file);
    expect(paths.length).toBeGreaterThan(300);
    expect(paths.filter((path) => !larger.has(path))).toEqual([]);
  }
});

test('with the top level kept, prefix rules bill a listing and its profile alike', async () => {
  const profile = await fitted(LISTING, { keepFolders: 1 });
  expect(JSON.stringify(profile)).not.toMatch(/secret-(team|\d)/);
  const end = (time) => ({ time: time + 30 * DAY, op: 'create' as const, file: 'end', size: 0 });
  const bill = async (rows) =>
    (await replayHierarchy(traceFromEvents([...rows, end(rows[0].time)]), { hierarchies: [projectRules()] }))[0];
  const [real, made] = [await bill(LISTING), await bill(await startingFiles(profile))];
  expect(made.lifecycle.rules.map(({ files }) => files)).toEqual(real.lifecycle.rules.map(({ files }) => files));
  expect(made.lifecycle.bytesExpired / real.lifecycle.bytesExpired).toBeNear(1, 0.05);
  expect(made.costPerMonth / real.costPerMonth).toBeNear(1, 0.03);
});

test('a rule that needs names which the profile lacks is told how many levels to keep', async () => {
  const profile = await fitted(projectListing(30, 's3://'), { keepFolders: 1 });
  const cautionsOf = async (rules) => {
    const messages = [];
    const onCaution = ({ code, message }) => code === 'unmatched-rule' && messages.push(message);
    await replayHierarchy(generate({ ...profile, days: 1 }), { hierarchies: [rules], range: false, onCaution });
    return messages.join();
  };
  const expiring = (Prefix) => ({ Rules: [{ Status: 'Enabled', Prefix, Expiration: { Days: 1 } }] });
  expect(await cautionsOf(expiring('secret-logs/'))).toBe('');
  expect(await cautionsOf(expiring('secret-logs/secret-team-0/'))).toContain('--keep-folders 2');
  const bySuffix = { rule: [{ action: { type: 'Delete' }, condition: { age: 1, matchesSuffix: ['.log'] } }] };
  expect(await cautionsOf(bySuffix)).toContain('extension');
});

test("the files that a listing's log adds have their folders too", async () => {
  const added = Array.from({ length: 40 }, (_, at) => ({
    time: NOW + DAY + at,
    op: 'create' as const,
    file: `new/${at % 20}/${at}`,
    size: 1000,
  }));
  const made = await startingFiles(
    await fitted([...projectListing(30), ...added], { keepFolders: 1, from: 'listing' }),
  );
  const own = made.filter(({ file }) => file.startsWith('new/'));
  expect([own.length, byFolder(own).length]).toEqual([40, 20]);
});

test('of too many folders the largest keep their names, and the fit says so', async () => {
  const rows = Array.from({ length: 600 }, (_, at) => ({ ...LISTING[0], file: `top/${at}/a`, size: 1000 * (at + 1) }));
  const codes = [];
  const profile = await fitted(rows, { keepFolders: 2, onCaution: ({ code }) => codes.push(code) });
  const paths = profile.tree.branches.map(({ path }) => path);
  expect(codes).toContain('too-many-folders');
  expect(['top/', 'top/599/', 'top/0/'].map((path) => paths.includes(path))).toEqual([true, true, false]);
});

test.each([
  ['tree.branches.0.kinds.0.files', [[1, 5, 4]], 'no less than its second'],
  ['tree.extensions', { csv: 1 }, 'Set it to null'],
  ['tree.classes', [[0, 9, 1]], 'a kind below 1'],
  ['listed.bands.0.holdings.0.branch', 3, 'one of `tree.branches`'],
])('a wrong %s is refused', async (path, value, words) => {
  await expect(loadProfile(await plain, { set: { [path]: value } })).rejects.toThrow(words);
});
