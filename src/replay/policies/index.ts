import type { Policy } from '../policy.js';
import { twoQ } from './2q.js';
import { arc } from './arc.js';
import { bound } from './bound.js';
import { clock } from './clock.js';
import { fifo } from './fifo.js';
import { gdsf } from './gdsf.js';
import { hmax } from './hmax.js';
import { hopt } from './hopt.js';
import { largest } from './largest.js';
import { ldu } from './ldu.js';
import { lfu } from './lfu.js';
import { lirs } from './lirs.js';
import { lru } from './lru.js';
import { lruSize } from './lru-size.js';
import { min } from './min.js';
import { minSize } from './min-size.js';
import { oldest } from './oldest.js';
import { random } from './random.js';
import { runningAverage } from './running-average.js';
import { s3Fifo } from './s3-fifo.js';
import { sieve } from './sieve.js';
import { smallest } from './smallest.js';
import { stbin } from './stbin.js';
import { stochopt } from './stochopt.js';
import { threshold } from './threshold.js';
import { wTinyLfu } from './w-tinylfu.js';

export const POLICIES: readonly Policy[] = [
  threshold,
  lru,
  min,
  runningAverage,
  lfu,
  lruSize,
  ldu,
  largest,
  smallest,
  minSize,
  oldest,
  random,
  stbin,
  stochopt,
  hopt,
  hmax,
  fifo,
  clock,
  sieve,
  s3Fifo,
  arc,
  gdsf,
  twoQ,
  lirs,
  wTinyLfu,
  bound,
];
