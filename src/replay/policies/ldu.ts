import type { Policy } from '../policy.js';
import { byIntervalAverage } from '../structures/interval-average.js';
import { meanInterval } from './lfu.js';

export const ldu: Policy = {
  name: 'ldu',
  description: 'The least densely used file: the greatest mean idle interval × size.',
  source: 'Stritter 1977, §5.8',
  ...byIntervalAverage(() => meanInterval, { timesSize: true }),
};
