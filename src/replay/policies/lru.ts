import type { Policy } from '../policy.js';
import { FirstInFirstOut } from './fifo.js';

class LeastRecentlyUsed extends FirstInFirstOut {
  override hit(file: number): void {
    this.queue.remove(file);
    this.queue.push(file);
  }
}

export const lru: Policy = {
  name: 'lru',
  description: 'The file that has been idle longest.',
  source: 'Stritter 1977, §5.6',
  byEvent: () => new LeastRecentlyUsed(),
  byDay: () => ({ measure: (_file, { idleDays }) => idleDays }),
};
