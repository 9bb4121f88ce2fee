import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as filetide from '../../src/index.js';
import { scratchFolder } from '../helpers/cli.js';

const profile = await filetide.loadProfile('textbook', { users: 100, days: 200 });
const trace = filetide.generate(profile);

const CALLS = {
  analyze: (options) => filetide.analyze(trace, options),
  backtest: (options) => filetide.backtest(trace, options),
  fit: (options) => filetide.fit(trace, options),
  forecast: (options) => filetide.forecast(trace, { missRatio: 0.5, ...options }),
  plan: (options) => filetide.plan(trace, { missRatio: 0.5, ...options }),
  planHierarchy: (options) => filetide.planHierarchy(trace, { hierarchy: 's3-lifecycle', ...options }),
  predict: (options) => filetide.predict(trace, options),
  replay: (options) => filetide.replay(trace, options),
  replayHierarchy: (options) => filetide.replayHierarchy(trace, { hierarchy: 'disk-tape', ...options }),
  replicate: (options) => filetide.replicate(trace, { sites: 4, ...options }),
  verify: (options) => filetide.verify(profile, options),
  writeReport: (options, folder) => filetide.writeReport(trace, join(folder, 'report.html'), options),
  writeTrace: (options, folder) => filetide.writeTrace(trace, join(folder, 'trace.csv.gz'), options),
  generate: (options) => filetide.analyze(filetide.generate(profile, options)),
};

test.each(Object.keys(CALLS))(
  '%s reports progress, stops with the reason of an abort, and leaves no file',
  async (name) => {
    const folder = scratchFolder();
    const controller = new AbortController();
    const reason = new Error('Enough.');
    const reports = [];
    const onProgress = (...report) => reports.push(report) && controller.abort(reason);
    await expect(CALLS[name]({ signal: controller.signal, onProgress }, folder)).rejects.toBe(reason);
    expect(reports[0]).toEqual([expect.any(String), expect.any(Number), expect.any(Number)]);
    expect(reports.length).toBeLessThan(3);
    expect(readdirSync(folder)).toEqual([]);
  },
);

test('a timer can abort a computation that never waits for anything', async () => {
  const endless = filetide.generate({ ...profile, days: 300_000 });
  await expect(filetide.predict(endless, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});

test("one call's signal does not stop another that runs beside it", async () => {
  const controller = new AbortController();
  const stopped = filetide.predict(trace, { signal: controller.signal, onProgress: () => controller.abort() });
  const [first, second] = await Promise.allSettled([stopped, filetide.predict(trace, { predictor: 'last' })]);
  expect([first.status, second.status]).toEqual(['rejected', 'fulfilled']);
});

test('verify counts its seeds under a phase, and plan also tells of finding the range', async () => {
  const reports = [];
  const onProgress = (...report) => reports.push(report);
  const small = { ...profile, days: 5 };
  await filetide.verify(small, { seeds: 1, onProgress });
  expect(reports.splice(0)).toEqual([
    ['Measuring the seeds', 0, 1],
    ['Measuring the seeds', 1, 1],
  ]);
  await filetide.plan(filetide.generate(small), { policy: 'lru,fifo', missRatio: 0.5, onProgress });
  expect([...new Set(reports.map(([phase]) => phase))]).toEqual(['lru', 'fifo', 'Finding the range']);
});
