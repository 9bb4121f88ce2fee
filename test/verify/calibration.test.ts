import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { calibrate, seeds } from '../../scripts/calibration.js';
import { search } from '../../scripts/calibration-search.js';
import { scratchFolder } from '../helpers/cli.js';

beforeEach(() => void vi.stubEnv('FILETIDE_THREADS', '1'));
afterEach(() => void vi.unstubAllEnvs());

test('the search follows a bent valley to its floor, within its limits', async () => {
  const { point } = await search({
    start: [0, 0, 0],
    limits: [9, 9, 0.25].map((max) => ({ min: -9, max })),
    stages: [{ slopeSeeds: [], seeds: [], dampings: Array(10).fill(1) }],
    measure: async (points) => points.map(([x, y, z]) => [3 * (y - x * x), x - 1, z - 1]),
    costOf: (figures) => 100 * figures.reduce((sum, value) => sum + value * value, 0),
  });
  for (const [index, value] of [1, 1, 0.25].entries()) expect(point[index]).toBeNear(value, 0.05);
});

const figure = (measure, value, role = 'calibrated') => ({ measure, value, within: 0.1, role });
const documentWith = (createsPerDay, prediction) => ({
  days: 40,
  users: { count: 10 },
  classes: { files: { startingFiles: 'steady', createsPerDay, size: 1, lifetime: 3, rate: 0 } },
  expected: {
    figures: {
      creates: figure('daily-creates', 80),
      live: figure('live-files', 400),
      deletes: figure('daily-deletes', prediction, 'prediction'),
    },
  },
});
const PLAN = {
  fields: { 'classes.files.createsPerDay': 6, 'classes.files.lifetime': 4 },
  weightOf: () => 10,
  stages: [{ slopeSeeds: seeds(1, 1), seeds: seeds(1, 1), dampings: [1, 1, 1] }],
};

test("a calibration finds Little's law, whatever the profile's own values and predictions are", async () => {
  const { settings } = await calibrate(documentWith(1, 80), PLAN);
  expect(settings['classes.files.createsPerDay'] / 8).toBeNear(1, 0.05);
  expect(settings['classes.files.lifetime'] / 5).toBeNear(1, 0.05);
  expect((await calibrate(documentWith(99, 5), PLAN)).settings).toEqual(settings);
});

test('a second run takes all its measurements from the cache', async () => {
  const cache = join(scratchFolder(), 'cache');
  const first = await calibrate(documentWith(1, 80), PLAN, { cache });
  const saved = readFileSync(cache, 'utf8');
  expect(await calibrate(documentWith(1, 80), PLAN, { cache })).toEqual(first);
  expect(readFileSync(cache, 'utf8')).toBe(saved);
});
