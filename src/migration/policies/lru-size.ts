import type { Policy } from '../policy.js';

export const lruSize: Policy = {
  name: 'lru-size',
  description: 'The file with the greatest idle time × size.',
  source: 'Stritter 1977, §5.8',
  byDay: () => ({ measure: (_file, { idleDays, size }) => idleDays * size }),
};
