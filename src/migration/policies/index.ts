import type { Policy } from '../policy.js';
import { fifo } from './fifo.js';
import { lru } from './lru.js';
import { lruSize } from './lru-size.js';
import { min } from './min.js';
import { threshold } from './threshold.js';

export const POLICIES: readonly Policy[] = [threshold, lru, min, lruSize, fifo];
