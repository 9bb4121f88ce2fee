import { expect, it } from 'vitest';
import { generate } from '../../src/model/generate.js';
import { predict } from '../../src/prefetch/predict.js';
import { loadProfile } from '../../src/verify/open-profile.js';
import { allEvents } from '../helpers/events.js';

const profileOf = (runs) =>
  loadProfile({
    days: 50,
    users: { count: 1 },
    runs: { count: 1, length: 10, referencesPerDay: 1000, size: 1, ...runs },
  });

/** The references, each with the place that its file had at the start. */
async function referencesOf(runs) {
  const events = await allEvents(generate(await profileOf(runs)));
  const places = new Map(events.filter(({ op }) => op === 'present').map(({ file }, place) => [file, place]));
  return events.slice(places.size).map((event) => ({ ...event, place: places.get(event.file) }));
}

const shareOf = (items, test) => items.filter(test).length / items.length;

it('repeats a run exactly, even when its references are a millisecond apart', async () => {
  const references = await referencesOf({ gapSeconds: 0.001 });
  expect(references.every(({ place }, index) => place === index % 10)).toBe(true);
  expect(references.length / 50_000).toBeNear(1, 0.05);
});

it('breaks a run off as often as its stability says, and keeps the rate', async () => {
  const references = await referencesOf({ stability: 0.7, writeShare: 0.25 });
  const at = (wanted) => shareOf(references, ({ place }) => place === wanted);
  expect(at(1) / at(0)).toBeNear(0.7, 0.05);
  expect(at(3) / at(0)).toBeNear(0.7 ** 3, 0.05);
  expect(references.length / 50_000).toBeNear(1, 0.05);
  expect(shareOf(references, ({ op }) => op === 'write')).toBeNear(0.25, 0.005);
});

it('follows the stated share of references with a stray one', async () => {
  // The skew leaves the second half of the runs all but unused, so that only noise reaches their files.
  const references = await referencesOf({ count: 200, skew: 4, noise: 0.25 });
  expect(shareOf(references, ({ place }) => place >= 1000)).toBeNear(0.25 / 1.25 / 2, 0.005);
});

it('starts runs by their rank', async () => {
  const references = await referencesOf({ count: 3, length: 1, skew: 1 });
  expect(shareOf(references, ({ place }) => place === 2)).toBeNear(2 / 11, 0.005);
});

it('moves files at the rate of drift', async () => {
  const references = await referencesOf({ drift: 1, referencesPerDay: 2000 });
  const moves = references.filter(({ place }, index) => index >= 10 && place !== references[index - 10].place);
  expect(Math.abs(moves.length / (10 * 50) - 1)).toBeLessThan(0.2);
});

it('leaves first behind last only when runs drift', async () => {
  const lead = async (drift) => {
    const [first, last] = await predict(generate(await profileOf({ drift })), { predictors: ['first,last'] });
    return last.successPerReference - first.successPerReference;
  };
  expect(await lead(0)).toBe(0);
  expect(await lead(0.2)).toBeGreaterThan(0.5);
});

it.each([
  [{ stability: 1.2 }, /runs.stability: can exceed 1/],
  [{ length: { type: 'pareto', shape: 1, scale: 2 } }, /runs.length: has no finite mean/],
  [{ gapSeconds: 100 }, /do not fit in a day/],
])('refuses %j', (runs, message) => expect(profileOf(runs)).rejects.toThrow(message));
