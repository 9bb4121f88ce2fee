// Each of these stands for a plainer form that is too slow in the generator.
import { expect, test } from 'vitest';
import { remainder } from '../../src/support/arrays.js';
import { RandomStream } from '../../src/support/random.js';

test('a remainder is that of %, up to the largest whole numbers', () => {
  const random = RandomStream.named('', 'remainders');
  for (let trial = 0; trial < 20_000; trial++) {
    const divisor = Math.ceil(2 ** (40 * random.next()));
    const multiple = divisor * Math.floor(2 ** (53 * random.next()) / divisor);
    const dividend = Math.max(0, multiple + random.below(3) - 1);
    expect(remainder(dividend, divisor)).toBe(dividend % divisor);
  }
});

test("a twig's key is that of branching twice", () => {
  const root = RandomStream.named('', 'twigs');
  for (let trial = 0; trial < 1000; trial++) {
    const [first, second, third] = [root.below(1000), root.below(2 ** 31), root.below(1000) - 1];
    const branch = new RandomStream().branchFrom(root, first, second);
    expect(root.keyOfTwig(first, second, third)).toBe(branch.branchFrom(branch, third).key);
  }
});
