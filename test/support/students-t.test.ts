import { expect, test } from 'vitest';
import { studentsT } from '../../src/support/students-t.js';

test('the bounds are those of a printed table', () => {
  expect([1, 2, 3, 4].map((freedom) => studentsT(0.9, freedom))).toEqual([6.314, 2.92, 2.353, 2.132]);
  expect(studentsT(0.95, 6)).toBe(2.447);
});
