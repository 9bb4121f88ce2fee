import { expect, test } from 'vitest';
import { analysisAnswer } from '../../src/report/analyze/answer.js';
import { ANALYSIS_TABLES, analysisTable } from '../../src/report/analyze/rows.js';
import { inWords } from '../../src/report/text/render.js';
import { DEGENERATE_TRACES } from './degenerate.js';
import { analyzeEvents, DAY } from './samples.js';

test.each(Object.entries(DEGENERATE_TRACES))('%s gives a small result of finite numbers', async (_, events) => {
  const analysis = await analyzeEvents(events);
  const json = JSON.stringify(analysis, (key, value) => {
    if (value === undefined || (typeof value === 'number' && !Number.isFinite(value)))
      throw new Error(`${key}: ${value}`);
    return value;
  });
  expect(json.length).toBeLessThan(400_000);
  const tables = Object.keys(ANALYSIS_TABLES).map((name) => inWords(analysisTable(analysis, name)));
  expect(inWords(analysisAnswer(analysis)) + tables.join('')).not.toMatch(/NaN|Infinity|undefined|null/);
  expect(analysis.totals.events).toBe(events.length);
});

test('equal sizes have one value and no fit, and no user column gives no users', async () => {
  const { distributions, rateBySize, users } = await analyzeEvents(DEGENERATE_TRACES['equal sizes']);
  expect(distributions.size).toMatchObject({ count: 40, quantiles: { p10: 4096, p99: 4096 }, fits: [] });
  expect([rateBySize.exponent, users]).toEqual([null, null]);
});

test('one timestamp has intervals of zero and no rates', async () => {
  const { distributions, rateBySize, load } = await analyzeEvents(DEGENERATE_TRACES['one timestamp']);
  expect(distributions.interval).toMatchObject({ count: 480, max: 0 });
  expect([rateBySize.classes[0].referencesPerDay, load.byHour[0].referencesPerHour]).toEqual([null, null]);
});

test('quiet years count in the daily means, in rows of whole weeks', async () => {
  const { daily, distributions } = await analyzeEvents(DEGENERATE_TRACES['ten years apart']);
  expect(daily).toMatchObject({ days: 3654, daysPerRow: 7, statistics: { references: { mean: 2 / 3654 } } });
  expect(daily.series).toHaveLength(522);
  expect(distributions.interval.quantiles.p50).toBe(3653 * DAY);
});
