import { SECONDS_PER_DAY } from '../../support/time.js';
import type { Policy } from '../policy.js';
import { historyOf, RECALL_PARAMETERS, recallCostPerMegabyte, trainingPeriod } from './intervals/costs.js';
import { IntervalLearner } from './intervals/interval-learner.js';
import { sizeClassOf } from './intervals/interval-table.js';
import { LeastHazard, SelfTaughtLeastHazard } from './intervals/least-hazard.js';

export const hmax: Policy = {
  name: 'hmax',
  description: 'The file with the least learnt hazard × recall cost ÷ size.',
  source: 'Olken 1983',
  parameters: RECALL_PARAMETERS,
  byEvent(context) {
    const { parameters } = context;
    if (context.intervals) return new LeastHazard(historyOf(context), parameters);
    const learner = new IntervalLearner(trainingPeriod(parameters));
    return new SelfTaughtLeastHazard(learner, historyOf({ ...context, intervals: () => learner.knownAt }), parameters);
  },
  byDay(context) {
    const knownAt = historyOf(context);
    return {
      measure(_file, { day, size, idleDays }) {
        const law = knownAt(day * SECONDS_PER_DAY).lawOf(sizeClassOf(size));
        return -law.logHazard(idleDays * SECONDS_PER_DAY) - Math.log(recallCostPerMegabyte(size, context.parameters));
      },
    };
  },
};
