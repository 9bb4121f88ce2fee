// The logs are made here, user by user, and measured by plain code that owes nothing to the model or to `analyze`.
import { describe, expect, test } from 'vitest';
import { inCrowds, sharesByBand } from '../../src/fit/sessions/crowds.js';
import { generate } from '../../src/model/generate.js';
import { loadProfile } from '../../src/verify/open-profile.js';
import { allEvents } from '../helpers/events.js';
import { homeFolders, nightlyBackups, START, structureOf, webSite } from './session-logs.js';
import { distinct, draftOf, naiveLru } from './workloads.js';

const factor = (one, other) => Math.max(one / other, other / one);
const eventsOf = (profile, changes = {}, options = {}) => allEvents(generate({ ...profile, ...changes }, options));
const withoutSessions = ({ fitted: { sessions: _, ...fitted }, ...profile }) => ({ ...profile, fitted });

function expectAlike(events, log) {
  const [own, real] = [structureOf(events), structureOf(log)];
  expect(factor(own.sessionsPerUser, real.sessionsPerUser)).toBeLessThan(1.3);
  expect(factor(own.busiestSecond, real.busiestSecond)).toBeLessThan(1.5);
  expect(own.inFolder).toBeNear(real.inFolder, 0.1);
  expect(own.asLastTime).toBeNear(real.asLastTime, 0.05);
}

describe('a web site', async () => {
  const log = webSite(450);
  const profile = await draftOf(log);
  const events = await eventsOf(profile);

  test('comes back with its sessions, bursts and successors, which its classes alone lack', async () => {
    expectAlike(events, log);
    expect(factor(structureOf(events).busiestUsers, structureOf(log).busiestUsers)).toBeLessThan(1.3);
    expect(distinct(events, 'user')).toBeNear(450, 5);
    const plain = structureOf(await eventsOf(withoutSessions(profile)));
    expect(plain.sessionsPerUser / structureOf(log).sessionsPerUser).toBeGreaterThan(2);
  });

  test('keeps the files and the miss ratios that its classes give', async () => {
    const plain = await eventsOf(withoutSessions(profile));
    const files = (own) => new Set(own.map(({ file, size }) => `${file} ${size}`));
    expect([events.length, files(events)]).toEqual([plain.length, files(plain)]);
    for (const bytes of [2e5, 1e6]) expect(naiveLru(events, bytes)).toBeNear(naiveLru(plain, bytes), 0.03);
  });

  test('starts at the time of day of the log', () => {
    expect(events[0].time).toBeNear(log[0].time, 60);
    expect(profile.days * 86_400).toBeNear(log.at(-1).time - log[0].time, 2);
  });

  describe('of which a third of the users are fitted', async () => {
    const third = await draftOf(log.filter(({ user }) => user % 3 === 0));
    const [own, real] = [structureOf(await eventsOf(third, { users: { count: 450 } })), structureOf(log)];

    test('has more sessions of the same kind', () => {
      expect(factor(own.sessionsPerUser, real.sessionsPerUser)).toBeLessThan(1.3);
      expect(factor(own.busiestSecond, real.busiestSecond)).toBeLessThan(1.5);
      expect(own.inFolder).toBeNear(real.inFolder, 0.1);
    });

    // Known shortfalls of so small a log: see the limits in docs/reference/fitted.md.
    test.fails('MISSED: has the busiest ten minutes of the whole', () => {
      expect(factor(own.busiestUsers, real.busiestUsers)).toBeLessThan(1.3);
    });
    test.fails('MISSED: has the successors of the whole', () => {
      expect(own.asLastTime).toBeNear(real.asLastTime, 0.05);
    });
  });

  test('gives shards of further users and days that merge into the whole', async () => {
    const larger = { users: { count: 920 }, days: 1.05 * profile.days };
    const shards = [];
    for (const index of [1, 2, 3]) shards.push(...(await eventsOf(profile, larger, { shard: { index, count: 3 } })));
    expect(shards.sort((a, b) => a.time - b.time)).toEqual(await eventsOf(profile, larger));
  });

  test.each([
    ['users.opened', [1], /sessions.users.opened: found 1 numbers/],
    ['users.pauses', [5, 1, 4], /sessions.users.pauses: .* must ascend/],
    ['users.kinds.0.users', 451, /sessions.users.kinds: have \d+ users together/],
  ])('is refused with %s = %j', async (path, value, message) => {
    await expect(loadProfile(profile, { set: { [`fitted.sessions.${path}`]: value } })).rejects.toThrow(message);
  });
});

// With three users in its busiest ten minutes this log gives four or five, which is among the documented limits.
test('files in home folders stay with one user each, who still works in sessions', async () => {
  const log = homeFolders();
  const events = await eventsOf(await draftOf(log));
  expectAlike(events, log);
  expect(new Set(events.map(({ file, user }) => `${file} ${user}`)).size).toBe(distinct(events, 'file'));
});

test('every client backs up at one each night, and restores at eleven, also beyond the end of the log', async () => {
  const profile = await draftOf(nightlyBackups(42));
  const events = await eventsOf(profile, { days: 70 });
  const shareAt = (kind, hour) => {
    const own = events.filter(({ op }) => op === kind);
    return own.filter(({ time }) => Math.floor(time / 3600) % 24 === hour).length / own.length;
  };
  expect(shareAt('create', 1)).toBeNear(1, 0.02);
  expect(shareAt('read', 11)).toBeNear(1, 0.05);
  const backups = events.filter(({ op, time }) => op === 'create' && time < START + 42 * 86_400);
  const clientNights = new Set(backups.map(({ time, user }) => `${Math.floor(time / 86_400)} ${user}`));
  expect(clientNights.size / (42 * 8)).toBeNear(1, 0.05);
});

test('a sample keeps the bursts', async () => {
  // Every ten minutes, 200 files are read within two seconds.
  const log = Array.from({ length: 8000 }, (_, at) => ({
    time: START + 600 * Math.floor(at / 200) + (at % 200) / 100,
    file: (at * 7919) % 3000,
    size: 1000,
  }));
  const sample = await allEvents(generate(await draftOf(log)).sampled({ rate: 0.1, seed: '1' }));
  expect(sample.length / log.length).toBeLessThan(0.5);
  expect(new Set(sample.map(({ time }) => Math.floor(time))).size).toBeNear(80, 20);
});

describe('what a profile says of users', () => {
  test('is of five or more at a time', () => {
    const means = inCrowds(Float64Array.of(1000, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 16));
    expect([...means]).toEqual([...Array(7).fill(4), ...Array(5).fill(1043 / 5)]);
  });

  test('has no share that rests on fewer than five cases', () => {
    expect(sharesByBand([1, 0, 10, 2], [1, 4, 20, 2])).toEqual([0.2, 0.2, 0.545]);
  });

  test('does not show the counts of one who stands out', async () => {
    // A crawler comes 23 times, and reads 37 files of its own each time.
    const crawler = Array.from({ length: 23 * 37 }, (_, at) => ({
      time: START + 30_000 + 1900 * Math.floor(at / 37) + (at % 37),
      file: `old/${at}`,
      size: 500,
      user: 'crawler',
    }));
    const { fitted } = await draftOf([...webSite(200), ...crawler].sort((a, b) => a.time - b.time));
    for (const table of [fitted.owners, fitted.activity]) expect(table.at(-1)).toBeLessThan(crawler.length / 3);
    for (const { users, sessions } of fitted.sessions.users.kinds) {
      expect(users).toBeGreaterThanOrEqual(5);
      expect(sessions).toBeLessThan(23 / 2);
    }
  });

  test.each([
    [4, false],
    [5, true],
  ])('has a step between two files that %i users made: %s', async (users, isKept) => {
    const others = Array.from({ length: 1500 }, (_, at) => ({
      time: START + 60 * at,
      file: at,
      size: 900,
      user: at % 50,
    }));
    const steps = Array.from({ length: users }, (_, user) =>
      ['secret', 'next'].map((file, step) => ({
        time: START + 9000 * (user + 1) + 1 + step,
        file,
        size: 7e6,
        user: `x${user}`,
      })),
    );
    const { fitted } = await draftOf([...others, ...steps.flat()].sort((a, b) => a.time - b.time));
    expect(fitted.classes.some(({ runs }) => runs)).toBe(isKept);
  });
});
