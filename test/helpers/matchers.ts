import { expect } from 'vitest';

expect.extend({
  /** In place of `toBeCloseTo`, which takes its tolerance as a count of digits. */
  toBeNear(found: unknown, expected: number, tolerance: number) {
    return {
      pass: typeof found === 'number' && Math.abs(found - expected) < tolerance,
      message: () => `expected ${found}${this.isNot ? ' not' : ''} to be within ${tolerance} of ${expected}`,
    };
  },
});
