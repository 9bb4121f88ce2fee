import type { Policy } from '../policy.js';
import { byIntervalAverage, type IntervalAverage } from '../structures/interval-average.js';

export const meanInterval: IntervalAverage = {
  add: (total, _closed, interval) => total + interval,
  divisor: (intervals) => intervals,
};

export const lfu: Policy = {
  name: 'lfu',
  description: 'The file with the longest mean idle interval. This is not count-based LFU.',
  source: 'Stritter 1977, §5.7',
  ...byIntervalAverage(() => meanInterval),
};
