import { power } from '../../support/random.js';
import type { Access, Policy } from '../policy.js';
import { LinearPolicy } from '../structures/linear-policy.js';

function weightOf(size: number, exponent: number): number {
  return exponent === 1 ? size : power(size, exponent);
}

class SpaceTime extends LinearPolicy {
  constructor(private readonly exponent: number) {
    super();
  }

  insert(file: number, { size, lastUse }: Access): void {
    this.setLine(file, weightOf(size, this.exponent), lastUse);
  }
}

export const lruSize: Policy = {
  name: 'lru-size',
  aliases: ['stws'],
  description: 'The file with the greatest idle time × size^c.',
  source: 'Stritter 1977, §5.8; Johnson 1995',
  parameters: { c: { description: 'The exponent of size. 0 is lru.', default: '1', max: 10 } },
  byEvent: ({ parameters }) => new SpaceTime(parameters.c),
  byDay: ({ parameters: { c } }) => ({ measure: (_file, { idleDays, size }) => idleDays * weightOf(size, c) }),
};
