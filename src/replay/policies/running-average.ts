import type { Policy } from '../policy.js';
import { byIntervalAverage } from '../structures/interval-average.js';

export const runningAverage: Policy = {
  name: 'running-average',
  description: 'The file with the longest exponentially smoothed idle interval.',
  source: 'Stritter 1977, §5.7',
  parameters: { k: { description: 'The weight of the earlier intervals. 0 is lru.', default: '0.5', max: 1 } },
  ...byIntervalAverage(({ parameters: { k } }) => ({
    add: (average, closed, interval) => (closed === 0 ? interval : k * average + (1 - k) * interval),
    divisor: () => 1,
  })),
};
