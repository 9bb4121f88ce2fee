import { expect, test } from 'vitest';
import { neverNarrowing } from '../../src/forecast/year-ranges.js';

const drivesOf = (...years: [drives: number, low: number, high: number][]) =>
  neverNarrowing(
    years.map(([drives]) => ({ estimate: { drives } })),
    years.map(([, low, high]) => ({ drives: [low, high] })),
  ).map(({ drives }) => drives);

test('a range that need not widen is not a drive wider', () => {
  for (let drives = 2; drives <= 50; drives++)
    for (let step = 1; step < drives; step++)
      expect(drivesOf([drives, drives - step, drives + step])).toEqual([[drives - step, drives + step]]);
});

test('a later year is known no better than an earlier one', () => {
  expect(drivesOf([4, 2, 8], [10, 9, 11])).toEqual([
    [2, 8],
    [5, 20],
  ]);
});
