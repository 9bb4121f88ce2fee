import type { Policy } from '../policy.js';

/** It is chosen like a policy, but migrates nothing: `BoundEngine` gives its results. */
export const bound: Policy = {
  name: 'bound',
  description: 'No policy: a miss ratio that none can beat on a disk of this size, whatever the sizes of the files.',
  source: 'Berger, Beckmann and Harchol-Balter 2018 (PFOO-L)',
  readsFuture: true,
};
