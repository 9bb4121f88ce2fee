import { expect, test } from 'vitest';
import { formatPoints } from '../../src/report/words.js';

test('one percentage point is singular', () => {
  expect([0.01, 0.011, 0.004].map((difference) => formatPoints(difference))).toEqual([
    '1 point',
    '1.1 points',
    '0.4 points',
  ]);
});
