import { expect, test } from 'vitest';
import { loadProfile, verify } from '../../src/index.js';
import { figuresAtScale, seedsAtScale, withFiguresRestated } from '../../src/verify/figures.js';

const figuresOf = async (name, changes) =>
  Object.fromEntries(figuresAtScale(await loadProfile(name, changes)).map(({ key, ...entry }) => [key, entry]));

test.each([1000, 9000])('at %i users, an archive keeps all figures but those of a fixed disk', async (users) => {
  const figures = await figuresOf('nssdc-1994', { users });
  expect(figures['stws-1gib'].notApplying).toContain('Requests keep their size');
  expect(figures.residency).toEqual({ figure: expect.objectContaining({ value: 0.17 }) });
  expect(figures.references.figure.value).toBeNear((89_500 * users) / 4181, 0.0005);
});

test('a fixed disk scales down to 200 users, a share of the data further, and a figure may insist', async () => {
  expect((await figuresOf('slac-1977', { users: 200 }))['lru-20000'].notApplying).toBeUndefined();
  const set = { 'expected.figures.lru-10000.with.capacity': '20%', 'expected.figures.lru-11000.scaling': 'constant' };
  const figures = await figuresOf('slac-1977', { users: 199, set });
  expect(figures['lru-20000'].notApplying).toContain('under 200 users');
  for (const key of ['lru-10000', 'lru-11000', 'threshold-7']) expect(figures[key].notApplying, key).toBeUndefined();
});

test('with growth, only figures that are stated for it apply', async () => {
  const grown = { users: 20, days: 20, growth: 0.3 };
  await expect(verify(await loadProfile('textbook', grown))).rejects.toThrow('stated for another growth');
  const { results } = await verify(await loadProfile('textbook', { ...grown, set: { 'expected.growth': 0.3 } }), {
    seeds: 1,
  });
  for (const { key, verdict } of results) expect(verdict === 'not-applicable', key).toBe(key.startsWith('shape-'));
});

test('where further users are said to share files, only counts by user scale', () => {
  const figures = { files: { measure: 'files', value: 9 }, users: { measure: 'users', value: 2 } };
  const profile = { days: 1, users: { count: 6 }, fitted: { assumedSharing: 0.5 }, expected: { users: 2, figures } };
  expect(figuresAtScale(profile)).toMatchObject([
    { notApplying: expect.stringContaining('share') },
    { figure: { value: 6 } },
  ]);
});

test.each([
  ['textbook', {}, 5],
  ['textbook', { users: 1000 }, 5],
  ['textbook', { users: 250 }, 10],
  ['textbook', { users: 250, days: 73 }, 50],
  ['textbook', { users: 1 }, 50],
  // Only shapes are tested, and their limits follow the data.
  ['slac-1977', { days: 30 }, 10],
])('%s with %j takes %i seeds, also once it is saved at that scale', async (name, changes, seeds) => {
  const profile = await loadProfile(name, changes);
  expect(seedsAtScale(profile)).toBe(seeds);
  expect(seedsAtScale(withFiguresRestated(profile))).toBe(seeds);
});
