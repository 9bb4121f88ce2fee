import type { Policy } from '../policy.js';
import { KeyedPolicy } from '../structures/keyed-policy.js';

export const largest: Policy = {
  name: 'largest',
  description: 'The largest file.',
  source: 'Stritter 1977, §5.8',
  byEvent: () => new KeyedPolicy((_file, { size }) => size),
  byDay: () => ({ measure: (_file, { size }) => size }),
};
