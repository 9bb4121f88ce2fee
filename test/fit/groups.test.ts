import { expect, test } from 'vitest';
import { generate, loadProfile, replay, replayHierarchy, traceFromEvents } from '../../src/index.js';
import { ClassVisits } from '../../src/model/parts/fitted/class-visits.js';
import { groupedBy, sum } from '../../src/support/arrays.js';
import { allEvents } from '../helpers/events.js';
import { dice, distinct, draftOf, naiveLru, reads, references, zipfReads } from './workloads.js';

const START = 1_704_067_200;
const scaled = (profile, { users = 1, days = 1 }) => ({
  ...profile,
  days: profile.days * days,
  users: { count: profile.users.count * users },
});
const eventsOf = (profile, options = {}) => allEvents(generate(profile, { seed: 'unseen', ...options }));
const groupsIn = ({ fitted }) => new Set(fitted.classes.flatMap(({ group }) => group ?? [])).size;

/** Twelve datasets of 60 files. Each of 60 visits reads nine in ten of one's files, in a new order. */
function archive(nameOf, isListed = true) {
  const { uniform } = dice('archive');
  const sets = Array.from({ length: 12 }, (_, set) =>
    Array.from({ length: 60 }, (_, at) => ({ file: nameOf(set, at), size: 1e11 * (1 + (set % 3)) })),
  );
  const listing = sets.flatMap((files, set) =>
    files.map((file) => ({ time: START, op: 'present', ...file, born: START - (set + 1) * 1e7 })),
  );
  const visits = Array.from({ length: 60 }, (_, visit) =>
    sets[visit < 24 ? visit % 12 : Math.floor(uniform() * 12)]
      .map((file) => ({ ...file, time: START + (visit + uniform() / 2) * 86_400 }))
      .filter(() => uniform() < 0.9),
  );
  return [...(isListed ? listing : []), ...visits.flat().sort((a, b) => a.time - b.time)];
}

test.each([
  ['folders', (set, at) => `data/set${set}/part${at % 2}/${at}`],
  ['ages', (set, at) => set * 100 + at],
])('datasets are found by their %s, and take as many mounts as they did', async (_, nameOf) => {
  const real = archive(nameOf);
  const profile = await loadProfile(await draftOf(real));
  const mountsOf = async (trace) => {
    const [{ tiers }] = await replayHierarchy(trace, { hierarchy: 'disk-lto9', capacity: '30TB' });
    return tiers[1].library.mounts;
  };
  expect(groupsIn(profile)).toBe(12);
  expect((await mountsOf(generate(profile))) / (await mountsOf(traceFromEvents(real)))).toBeNear(1, 0.3);
});

test('without folders or a listing they are found by their use, and no file comes twice in a visit', async () => {
  const real = archive((set, at) => set * 100 + at, false);
  const profile = await draftOf(real);
  const made = await eventsOf(profile);
  expect(groupsIn(profile)).toBeGreaterThan(0);
  for (const capacity of [3e12, 2e13, 7e13]) expect(naiveLru(made, capacity)).toBeNear(naiveLru(real, capacity), 0.02);
});

test('files that are read independently are in no group or run, whatever their folders', async () => {
  const { fitted } = await draftOf(
    zipfReads().map((event) => ({ ...event, file: `d${event.file % 20}/${event.file}` })),
  );
  expect(fitted.classes.filter(({ group, runs }) => group !== undefined || runs)).toEqual([]);
});

test('backups that are only created and deleted together are no group', async () => {
  const real = Array.from({ length: 800 }, (_, at) => [
    { time: START + at * 60, op: 'create', file: `night${Math.floor(at / 20)}/${at}`, size: 1000 },
    { time: START + (at + 200) * 60, op: 'delete', file: `night${Math.floor(at / 20)}/${at}` },
  ]);
  expect(groupsIn(await draftOf(real.flat().sort((a, b) => a.time - b.time)))).toBe(0);
});

test('further users and days visit the groups too, and shards make up the whole', async () => {
  const real = archive((set, at) => `set${set}/${at}`);
  const fitted = await draftOf(real);
  const profile = scaled({ ...fitted, fitted: { ...fitted.fitted, assumedSharing: 1 } }, { users: 2, days: 2 });
  const whole = await eventsOf(profile);
  expect(references(whole).length / references(real).length).toBeNear(4, 0.3);
  expect(distinct(whole, 'file')).toBe(720);
  // Were both users' visits at one time, half of the reads would hit on a disk of one dataset.
  expect(naiveLru(references(whole), 1.8e13)).toBeGreaterThan(0.75);
  const shards = [await eventsOf(profile, { shard: '1/2' }), await eventsOf(profile, { shard: '2/2' })];
  expect(shards.flat().sort((a, b) => a.time - b.time)).toEqual(whole);
});

test('each file keeps its number of visits, and each visit its share of the files', () => {
  const attendance = [2000, 1500, 300, 100, 1100];
  const spec = { files: 2000, size: [1], events: [2, 1999, 3], attendance };
  const visits = new ClassVisits(spec, [0, 10, 10, 10, 20, 10, 30, 10, 40, 10], 50, (place) => (place < 1000 ? 2 : 3));
  const picks = Array.from({ length: 2000 }, (_, place) =>
    visits.positionsOf(place, place * 1000, 0).map((position) => Math.floor(position / 10)),
  );
  expect(picks.map((own) => new Set(own).size)).toEqual(picks.map((_, place) => (place < 1000 ? 2 : 3)));
  for (const [visit, files] of attendance.entries())
    expect(picks.filter((own) => own.includes(visit)).length).toBeNear(
      files,
      3 * Math.sqrt(files * (1 - files / 2000)) + 5,
    );
});

test('a large folder that is visited in any order keeps the pairs that always come together', async () => {
  const { uniform } = dice('pairs');
  const itemsOf = (set) =>
    Array.from({ length: 300 }, (_, at) => (at % 2 ? [`${set}/${at}`] : [`${set}/${at}.a`, `${set}/${at}.b`]));
  const visits = Array.from({ length: 24 }, (_, visit) =>
    itemsOf(`set${visit % 3}`)
      .map((files) => ({ files, turn: uniform() }))
      .sort((a, b) => a.turn - b.turn)
      .flatMap(({ files }) => files),
  ).flat();
  const real = reads(visits.length, (index) => visits[index], 0);
  const missRatioOf = async (events) =>
    (await replay(traceFromEvents(events), { capacity: '20%', prefetch: 'last' }))[0].missRatio;
  const { fitted, ...profile } = await draftOf(real);
  const made = await eventsOf({ ...profile, fitted: { ...fitted, sessions: undefined } });
  expect(await missRatioOf(made)).toBeNear(await missRatioOf(real), 0.05);
});

/** Eighty runs of two to six files. A visit leaves out each file with the chance `skipped`. */
function fixedRuns(skipped = 0) {
  const { uniform, zipf } = dice('runs');
  const pick = zipf(80, 0.5);
  const files = Array.from({ length: 900 }, pick).flatMap((run) =>
    Array.from({ length: 2 + (run % 5) }, (_, at) => `${run}-${at}`).filter(() => uniform() >= skipped),
  );
  return reads(files.length, (index) => files[index], 0);
}

test.each([
  [0, 0.03],
  [0.05, 0.08],
])('runs that skip %s of their files miss as often with prefetching as they did', async (skipped, tolerance) => {
  const real = fixedRuns(skipped);
  const missRatioOf = async (events) =>
    (await replay(traceFromEvents(events), { capacity: '20%', prefetch: 'last', prefetchDepth: 3 }))[0].missRatio;
  const { fitted, ...profile } = await draftOf(real);
  // Without sessions, which also learn what follows what.
  const made = await eventsOf({ ...profile, fitted: { ...fitted, sessions: undefined } });
  expect(await missRatioOf(made)).toBeNear(await missRatioOf(real), tolerance);
});

test('further users and days have whole runs', async () => {
  const { fitted, ...profile } = await draftOf(fixedRuns());
  const plain = { ...profile, fitted: { ...fitted, sessions: undefined, assumedSharing: 0.5 } };
  const events = await eventsOf(scaled(plain, { users: 3, days: 2 }));
  const visits = groupedBy(events, ({ time, user }) => `${time} ${user}`).map((own) => own.map(({ file }) => file));
  const steps = visits.flatMap((files) => files.slice(1).map((file, at) => [files[at], file]));
  const followers = new Map(steps);
  expect(events.length / visits.length).toBeNear(4, 0.3);
  expect(steps.filter(([file, next]) => followers.get(file) !== next).length / steps.length).toBeLessThan(0.02);
  expect(distinct(events, 'file') / sum(fitted.classes.map(({ files }) => files))).toBeNear(2, 0.25);
});

test.each([
  [{ attendance: [5, 5] }, 'found 2 numbers'],
  [{ attendance: [0] }, 'is all 0'],
  [{ start: [5] }, 'does not go with a start'],
  [{ runs: { lengths: [4, 1, 2] } }, 'runs.lengths'],
])('a class with %j is refused', async (fields, message) => {
  const classes = [{ files: 10, size: [1], events: [1], group: 0, attendance: [10], ...fields }];
  const { fitted, ...profile } = await draftOf(reads(20, (at) => at));
  await expect(loadProfile({ ...profile, fitted: { ...fitted, visits: [[0, 10]], classes } })).rejects.toThrow(message);
});
