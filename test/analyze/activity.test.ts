import { expect, test } from 'vitest';
import { analyzeEvents, DAY, HOUR, MONDAY, reads, samplers, times } from './samples.js';

const SMALL = [
  { time: MONDAY, op: 'present', file: 'old', size: 100, user: 'idle', born: MONDAY - 5 * DAY, seen: MONDAY - DAY },
  { time: MONDAY + HOUR, op: 'create', file: 'new', size: 50, user: 'u1' },
  { time: MONDAY + 2 * HOUR, file: 'old', size: 100, user: 'u2' },
  { time: MONDAY + 3 * HOUR, file: 'old', size: 120, user: 'u2' },
  { time: MONDAY + 2 * DAY, op: 'delete', file: 'old' },
  { time: MONDAY + 2 * DAY + HOUR, file: 'met', size: 7, user: 'u1' },
  { time: MONDAY + 3 * DAY, op: 'create', file: 'new', size: 60, user: 'u1' },
];

test('a trace worked by hand', async () => {
  const { totals, daily, distributions, popularity, users, timeline, requests } = await analyzeEvents(SMALL);
  expect(totals).toMatchObject({ references: 3, created: 2, deleted: 1, files: 3, filesOfUnknownAge: 1, bytes: 187 });
  expect(daily.series.map(({ date, files, bytes, references }) => [date, files, bytes, references])).toEqual([
    ['2024-01-01', 1, 100, 2],
    ['2024-01-02', 2, 170, 0],
    ['2024-01-03', 2, 170, 1],
    ['2024-01-04', 2, 57, 0],
  ]);
  expect(daily.statistics.references).toMatchObject({
    mean: 0.75,
    weekdayDeviation: expect.toBeNear(Math.sqrt(11 / 12), 0.005),
  });
  expect(distributions.lifetime).toMatchObject({ count: 2, censored: 1, truncated: 1, min: 71 * HOUR, max: 7 * DAY });
  expect(distributions.interval).toMatchObject({ count: 2, censored: 4, truncated: 1, min: HOUR, max: 26 * HOUR });
  expect(distributions.idleTime).toMatchObject({ count: 2, min: 0, max: 23 * HOUR });
  expect(popularity.topFiles).toEqual([
    { file: 'old', references: 2 },
    { file: 'met', references: 1 },
  ]);
  expect(users).toMatchObject({ count: 3, active: 2 });
  expect(users.topUsers[0]).toEqual({ user: 'u2', references: 2, bytesReferenced: 220, created: 0 });
  expect(timeline.at(-1)).toMatchObject({ files: 2, bytes: 67 });
  expect(requests).toBeNull();
});

test('batch boundaries change nothing', async () => {
  expect(await analyzeEvents(SMALL, 2)).toEqual(await analyzeEvents(SMALL));
});

test('a trend is told from a weekly pattern', async () => {
  const random = samplers('trend');
  const events = times(140, (day) => [
    ...times(100 + 2 * day, (file) => ({ time: MONDAY + (day + random.uniform()) * DAY, file })),
    ...times(day % 7 < 5 ? 30 : 2, (file) => ({ time: MONDAY + day * DAY, op: 'create', file: `${day}/${file}` })),
  ]);
  const { references, created } = (await analyzeEvents(events)).daily.statistics;
  expect(references.trend).toBeNear(2, 0.005);
  expect(references.trendPValue).toBeLessThan(1e-6);
  expect(created).toMatchObject({ mean: 22, weekdayMean: 30, trend: 0, trendPValue: 1 });
});

test('the power by which rate follows size is found', async () => {
  const random = samplers('rate');
  const events = times(3000, (file) => {
    const size = Math.ceil(1000 * Math.exp(6 * random.uniform()));
    const born = MONDAY + random.uniform() * 20 * DAY;
    const gap = () => random.exponential(DAY / (0.1 * (size / 1000) ** 0.6));
    return [{ time: born, op: 'create', file, size }, ...reads(file, born, MONDAY + 30 * DAY, gap, size)];
  });
  const { exponent, classes } = (await analyzeEvents(events)).rateBySize;
  expect(exponent).toBeNear(0.6, 0.015);
  const { referencesPerDay } = classes.find(({ to }) => to === 2 ** 17);
  expect(referencesPerDay / (0.1 * (2 ** 16.5 / 1000) ** 0.6)).toBeNear(1, 0.05);
});

test("popularity has the exponent and shares of Zipf's law", async () => {
  const counts = times(1000, (index) => Math.round(3000 / (index + 1) ** 0.9));
  const random = samplers('zipf');
  const events = counts.flatMap((count, file) => times(count, () => ({ time: MONDAY + random.uniform() * DAY, file })));
  const { popularity } = await analyzeEvents(events);
  expect(popularity.zipfExponent).toBeNear(0.9, 0.005);
  expect(popularity.top10PercentShare).toBeNear(events.filter(({ file }) => file < 100).length / events.length, 5e-10);
  expect(popularity.topFiles).toEqual(times(10, (file) => ({ file: String(file), references: counts[file] })));
  expect(popularity.ranks.at(-1)).toEqual({ rank: 1000, references: counts[999], share: 1 });
});

test('load is a rate, so a weekday that the trace covers twice is not twice as busy', async () => {
  const events = times(8 * 24 * 6 + 1, (step) => ({ time: MONDAY + 2 * DAY + step * 600, file: 'a' }));
  const { byHour, byWeekday } = (await analyzeEvents(events)).load;
  expect(byWeekday[2]).toMatchObject({ weekday: 'Wednesday', references: 288, hours: 48, referencesPerHour: 6 });
  expect(byWeekday[6]).toMatchObject({ weekday: 'Sunday', references: 144, referencesPerHour: 6 });
  expect(byHour[13]).toMatchObject({ hour: 13, references: 48, hours: 8 });
});
