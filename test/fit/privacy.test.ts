// Someone who knows every file but one tries to get its size from the profile.
import { expect, test } from 'vitest';
import { fit, loadProfile, traceFromEvents, verify } from '../../src/index.js';
import { DAY, listingOf, NOW, steady } from './listing/sites.js';
import { distinctBytes, zipfReads } from './workloads.js';

const SECRET = 7_346_891_237;
const fitted = (events) => fit(traceFromEvents(events));

/** Reads over 30 days, so that the profile has the daily figures too. */
const OTHERS = zipfReads(900).map((event, at) => ({ ...event, time: (at * DAY) / 30, user: `u${at % 3}` }));
const byTime = (...events) => events.flat().sort((a, b) => a.time - b.time);
const secret = (time, op, size) => ({ time, op, file: 'secret', size, user: 'u0' });

test.each([
  ['is read once', (size) => byTime(OTHERS, secret(DAY, 'read', size))],
  ['grows to its size', (size) => byTime(OTHERS, secret(DAY, 'create', 0), secret(2 * DAY, 'write', size))],
  [
    'is the only one with any bytes',
    (size) =>
      byTime(
        OTHERS.map((event) => ({ ...event, size: 0 })),
        secret(DAY, 'read', size),
      ),
  ],
  [
    'is made anew each night',
    (size) =>
      byTime(
        OTHERS,
        ...Array.from({ length: 20 }, (_, day) => [
          secret(day * DAY, 'create', size),
          secret((day + 0.9) * DAY, 'delete', 0),
        ]),
      ),
  ],
])("a log's profile is the same for any size with the same two digits, of a file that %s", async (_, logWith) => {
  const { profile } = await fitted(logWith(SECRET));
  expect(profile.expected.figures).toHaveProperty('live-size');
  expect((await fitted(logWith(7_261_000_003))).profile).toEqual(profile);
});

test("subtracting the other files from a log's total gives no more than two digits, and the fit shows the true total", async () => {
  const others = OTHERS.map((event) => ({ ...event, size: 4097 }));
  const { profile, figures } = await fitted(byTime(others, secret(DAY, 'read', 73_469)));
  const stored = profile.expected.figures;
  for (const total of [stored['distinct-bytes'].value, stored['lru-difference'].with.bytes])
    expect(total - distinctBytes(others)).toBe(73_000);
  expect(figures.find(({ key }) => key === 'distinct-bytes').real - distinctBytes(others)).toBe(73_469);
});

const cold = (file, size) => ({ time: NOW, op: 'present', file, size, born: NOW - 400 * DAY, seen: NOW - 400 * DAY });

test.each([
  ['holds nearly all the bytes', []],
  ['shares its row with eleven others', Array.from({ length: 11 }, (_, at) => cold(`like-${at}`, 5e9 + at))],
  ['is the cold half of the bytes', [{ ...cold('warm', 7e9), seen: NOW - DAY }]],
])("a listing's profile cannot place to within 0.5% a file that %s", async (_, others) => {
  const listingWith = (size) => [...listingOf(200, steady), ...others, cold('secret', size)];
  const { profile, passed } = await fitted(listingWith(SECRET));
  expect([passed, (await verify(await loadProfile(profile))).passed]).toEqual([true, true]);
  // Each guess that gives the same profile cannot be ruled out.
  const guesses = Array.from({ length: 13 }, (_, at) => Math.round(SECRET * (1 + (at - 6) * 0.002)));
  const possible = [];
  for (const guess of guesses)
    if (JSON.stringify((await fitted(listingWith(guess))).profile) === JSON.stringify(profile)) possible.push(guess);
  expect(possible.at(-1) / possible[0]).toBeGreaterThan(1.005);
});
