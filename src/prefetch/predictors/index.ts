import type { Predictor } from '../predictor.js';
import { first } from './first.js';
import { firstStable } from './first-stable.js';
import { last } from './last.js';
import { recentPopularity } from './recent-popularity.js';
import { stable } from './stable.js';

export const PREDICTORS: readonly Predictor[] = [first, last, stable, recentPopularity, firstStable];
