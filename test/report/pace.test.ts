import { expect, test } from 'vitest';
import { summary } from '../../src/drive/drive-result.js';
import { emptyTally } from '../../src/drive/tally.js';
import { addOperation } from '../../src/drive/timeline.js';
import { paceInWords } from '../../src/report/drive/pace.js';
import { addLatency } from '../../src/support/latency-histogram.js';

/** What is said of one server that takes `serviceOf` seconds for each operation, in the order in which they are `due`. */
function verdictOn(due: number[], serviceOf: (at: number) => number, isPaced = true) {
  const tally = emptyTally();
  let end = 0;
  for (const [at, time] of due.entries()) {
    const start = Math.max(end, time);
    end = start + serviceOf(at);
    addLatency(tally.lag, start - time);
    addOperation(tally.timeline, end, end - time, start - time);
  }
  return paceInWords(summary([tally], end, isPaced));
}

const EACH_SECOND = Array.from({ length: 10_000 }, (_, at) => at);

test.each([
  ['half busy', () => 0.5, /^The storage kept up: no operation/],
  ['1% too slow', () => 1.01, /^The storage did not keep up: it ended 1\.6\d min behind/],
  ['stalled once', (at) => (at === 5000 ? 30 : 0.5), /kept up on the whole: it fell as much as 29 s behind/],
  ['stalled shortly before the end', (at) => (at === 9980 ? 5 : 0.1), /kept up on the whole/],
  ['slow on its last file', (at) => (at === 9999 ? 500 : 0.5), /^The storage kept up: /],
  ['too slow until the load eases', (at) => (at < 7000 ? 1.2 : 0.1), /did not keep up while it was busy/],
])('storage that is %s', (_, serviceOf, words) => {
  expect(verdictOn(EACH_SECOND, serviceOf)).toMatch(words);
});

test('without a speed there is nothing to keep up with', () => {
  expect(verdictOn(EACH_SECOND, () => 2, false)).toBe(false);
});
