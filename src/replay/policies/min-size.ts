import type { Access, Policy } from '../policy.js';
import { LinearPolicy } from '../structures/linear-policy.js';

const NEVER = Number.POSITIVE_INFINITY;

class FutureSpaceTime extends LinearPolicy {
  insert(file: number, { size, nextTime, nextPosition }: Access): void {
    if (nextTime === NEVER) this.setLine(file, 0, 0, NEVER);
    else this.setLine(file, -size, nextTime, 0, -nextPosition);
  }
}

export const minSize: Policy = {
  name: 'min-size',
  aliases: ['gopt'],
  description: 'The file with the greatest time to its next reference × size. It is not optimal.',
  source: 'Stritter 1977, §5.8; Johnson 1995',
  readsFuture: true,
  byEvent: () => new FutureSpaceTime(),
  // Like idle time, the time to come is at least a day, so size also orders the files that are wanted today.
  byDay: () => ({ measure: (_file, { daysToNext, size }) => (daysToNext === NEVER ? NEVER : (daysToNext + 1) * size) }),
};
