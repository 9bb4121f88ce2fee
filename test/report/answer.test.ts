import { expect, test } from 'vitest';
import { rankPolicies } from '../../src/analyze/policy-ranking.js';
import { studyPolicies } from '../../src/analyze/policy-study.js';
import { replay } from '../../src/replay/replay.js';
import { rankingAdvice, studyAdvice } from '../../src/report/policies/advice.js';
import { BYTES } from '../../src/support/size-unit.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { DAY, MONDAY, samplers, times } from '../analyze/samples.js';

const curve = (policy, missRatios, more = {}) =>
  Object.entries(missRatios).map(([capacity, missRatio]) => ({
    policy,
    capacity: Number(capacity),
    missRatio,
    readsFuture: false,
    fixedDisk: true,
    ...more,
  }));
const answerInWords = (study) => [...studyAdvice(study).headline, ...studyAdvice(study).notes].join(' ');
function rankingInWords(ranking) {
  const { answer, notes } = rankingAdvice(ranking, BYTES);
  return [answer, ...notes].join(' ');
}
const loop = (files, rounds) =>
  traceFromEvents(times(files * rounds, (step) => ({ time: step, file: step % files, size: 1000 })));

test('a loop needs a disk that holds all of it, and cold misses put 1% out of reach', async () => {
  // 1,440 hits of 1,600 each hold 1,000 bytes for 64 references, which takes 57,600 bytes on average.
  expect(answerInWords(await studyPolicies(loop(64, 25), { policies: ['lru', 'fifo', 'min'] }))).toBe(
    'Use lru or fifo, with 62.5 KiB of disk for 5% misses. ' +
      'lru and fifo do equally well, and best of the 2 policies tried that a real system can run. ' +
      'No disk tried brings misses down to 1%. ' +
      'None can: 4% of the references are the first to their file, and always miss. ' +
      'No policy can do with less than 56.2 KiB for 10% or 59.4 KiB for 5%, ' +
      'so a better one could save at most 11% and 5% of the disk.',
  );
});

test('where no target is met it says what misses could be saved, and by day it claims nothing', async () => {
  // lru never hits. The bound spreads the disk over all 128 references, and so buys the 64 of the second round.
  const options = { policies: ['lru'], capacities: [32_000] };
  const study = await studyPolicies(loop(64, 2), options);
  expect(answerInWords(study)).toContain('a better policy could save at most 50% of the misses');
  const byDay = await studyPolicies(loop(64, 2), { ...options, step: 'day' });
  expect([byDay.leastDisks, byDay.curves.map(({ policy }) => policy)]).toEqual([[], ['lru']]);
});

test.each(['event', 'day'])('by %s, each disk named meets its target and one 1% smaller does not', async (step) => {
  const random = samplers('needs');
  const trace = traceFromEvents([
    ...times(300, (file) => ({ time: MONDAY, op: 'present', file, size: 1000 })),
    ...times(9000, (row) => ({
      time: MONDAY + (row * DAY) / 30,
      file: Math.floor(300 * random.uniform() ** 6),
      size: 1000,
    })),
  ]);
  const [{ needs }] = (await studyPolicies(trace, { policies: ['lru'], step })).ranking;
  expect(needs.map(({ missRatio }) => missRatio)).toEqual([0.1, 0.05, 0.01]);
  for (const { missRatio, capacity } of needs) {
    const capacities = [Math.floor(capacity * 0.99), capacity];
    const [smaller, named] = await replay(trace, { policies: ['lru'], step, capacities });
    expect([smaller.missRatio > missRatio, named.missRatio <= missRatio]).toEqual([true, true]);
  }
});

test('a policy that reads the future never wins, and one that wins a single target is named', () => {
  const points = [
    ...curve('oracle', { 100: 0 }, { readsFuture: true }),
    ...curve('early', { 100: 0.1, 200: 0.09, 400: 0.06, 900: 0.01 }),
    ...curve('steady', { 100: 0.3, 200: 0.05, 400: 0.01, 900: 0 }),
  ];
  expect(rankingInWords(rankPolicies(points))).toBe(
    'Use steady, with 200 B of disk for 5% misses or 400 B for 1%. ' +
      'steady does best of the 2 policies tried that a real system can run. For 10%, early needs only 100 B.',
  );
});

test('where no target is met, the fewest misses on the same disks win', () => {
  const points = [...curve('a', { 100: 0.6, 200: 0.4, 900: 0.2 }), ...curve('b', { 100: 0.5, 200: 0.4 })];
  expect(rankingInWords(rankPolicies(points))).toMatch(/^Use b\. b does best .* 10%, 5% or 1%\.$/);
});

test('where no target is met, the disk to buy is the least with nine tenths of the hits', async () => {
  // Ten files of 1,000 bytes are read five times each, then 50 others once: 40 hits from 10,000 bytes on, else none.
  const events = times(100, (time) => ({ time, file: time < 50 ? time % 10 : time, size: 1000 }));
  const study = await studyPolicies(traceFromEvents(events), { policies: ['lru'], capacities: [5000, 10_240, 60_000] });
  expect(studyAdvice(study).headline).toEqual(['Use lru, with 10 KiB of disk for 60% misses.']);
});

test('thresholds are one policy, whose disk is a mean', () => {
  const points = [
    ...curve('threshold:days=7', { 100: 0.08 }, { fixedDisk: false }),
    ...curve('threshold:days=30', { 300: 0.04 }, { fixedDisk: false }),
  ];
  expect(rankingInWords(rankPolicies(points))).toContain(
    'Use threshold, with a mean 100 B (threshold:days=7) of disk for 10% misses',
  );
});
