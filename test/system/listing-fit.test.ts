// The fit sees only a listing. What it predicts is held against what then happens.
import { expect, test } from 'vitest';
import { SITES, trial } from '../../bench/listing-trials.js';
import { fit, generate, readTrace, replay, traceFromEvents } from '../../src/index.js';
import { isWithin } from '../../src/support/range.js';
import { filetideJson, scratchFolder } from '../helpers/cli.js';
import { allEvents } from '../helpers/events.js';
import { realTrace } from '../helpers/real-traces.js';

const DAY = 86_400;
const offBy = (predicted, real) => Math.max(predicted / real, real / predicted);

test.each(Object.keys(SITES))('the starting files of %s give its recalls within a factor of 1.5', async (site) => {
  const results = [...(await trial(site, 'listing', '201')), ...(await trial(site, 'listing', '202', false))];
  for (const { real, predicted } of results) {
    expect(offBy(predicted.misses, real.misses)).toBeLessThan(1.5);
    if (predicted.range) expect(isWithin(real.misses, predicted.range.misses)).toBe(true);
  }
});

test('more to go on narrows the range, and each range holds', async () => {
  const widths = [];
  for (const input of ['no access times', 'no access times, 14 days of log', 'listing', 'two listings 30 days apart']) {
    const [, { real, predicted }] = await trial('slac-1977', input, '203');
    const [low, high] = predicted.range.misses;
    expect(isWithin(real.misses, [low, high]), input).toBe(true);
    widths.push(high / low);
  }
  expect(widths).toEqual(widths.toSorted((a, b) => b - a));
});

test("DANDI's inventory and two weeks of its reads give the recalls of the next two", async () => {
  const events = await allEvents(await readTrace(realTrace('dandi-2025.csv.gz')));
  // The log has a gap until then.
  const start = Date.parse('2025-07-27') / 1000;
  const listed = events.filter(({ op }) => op === 'present').map((row) => ({ ...row, time: start }));
  const log = events.filter(({ op, time }) => op === 'read' && time >= start);
  const known = traceFromEvents([...listed, ...log.filter(({ time }) => time < start + 14 * DAY)]);
  const { profile } = await fit(known, { from: 'listing' });
  const policies = ['threshold:days=7'];
  const [real] = await replay(traceFromEvents([...listed, ...log]), { policies, warmup: 14 * DAY });
  const [predicted] = await replay(generate({ ...profile, days: real.days }), { policies });
  console.log(`Recalls: ${real.misses}; predicted ${predicted.misses}, ${predicted.range.misses.join(' to ')}.`);
  expect(isWithin(real.misses, predicted.range.misses)).toBe(true);
});

test('a 90-day rule on the Lustre listing frees what the listing itself has idle', () => {
  const [cwd, path] = [scratchFolder(), realTrace('lustre-listing.csv.gz')];
  const idle = filetideJson(['analyze', path]).listing.idle.filter(({ from }) => from >= 90 * DAY);
  const bytes = idle.reduce((total, bin) => total + bin.bytes, 0);
  expect(filetideJson(['fit', path, '-o', 'site.yaml'], { cwd }).listing.idle[2].bytes).toBe(bytes);
  const rule = ['--policy', 'threshold:days=90', '--days', '30', '--no-range'];
  const { results } = filetideJson(['replay', '--profile', 'site.yaml', ...rule], { cwd });
  expect(results[0].bytesSavedAtStart / bytes).toBeNear(1, 0.005);
});
