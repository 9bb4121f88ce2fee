import type { Policy } from '../policy.js';
import { KeyedPolicy } from '../structures/keyed-policy.js';

export const min: Policy = {
  name: 'min',
  description: 'The file whose next reference is farthest away. It is not optimal when sizes differ.',
  source: 'Belady 1966; Stritter 1977, §5.6',
  readsFuture: true,
  byEvent: () => new KeyedPolicy((_file, access) => access.nextPosition),
  byDay: () => ({ measure: (_file, { daysToNext }) => daysToNext }),
};
