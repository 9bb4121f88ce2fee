import { InputError } from '../../support/errors.js';
import { FileWeights } from '../../trace/sampling/weights.js';
import type { BatchConsumer } from '../../trace/trace.js';
import { BoundEngine } from '../bound/bound-engine.js';
import type { ChosenPolicy } from '../choose-policies.js';
import { type IntervalHistory, IntervalLearner } from '../policies/intervals/interval-learner.js';
import { IntervalTable } from '../policies/intervals/interval-table.js';
import type { PolicyContext } from '../policy.js';
import type { ReplaySettings } from '../replay-settings.js';
import { withOwnSizes } from '../sampled/own-sizes.js';
import type { ReplayJob } from '../scheduling/jobs.js';
import type { CountedPeriod } from './counted-period.js';
import { DayEngine } from './day-engine.js';
import { DayHoldEngine } from './day-hold-engine.js';
import type { DiskSpec } from './disk.js';
import type { Engine } from './engine.js';
import { EventEngine } from './event-engine.js';
import { EventHoldEngine } from './event-hold-engine.js';
import { LruEngine } from './lru-engine.js';
import { PlainDisk } from './plain-disk.js';
import { prefetchingEngine } from './prefetching.js';
import type { RecallingStorage } from './storage.js';

/** What the engines of one pass share. Feed it before them. */
export class Pass {
  private readonly learners = new Map<number | undefined, IntervalLearner>();
  private readonly trained: IntervalTable | undefined;

  constructor(
    readonly period: CountedPeriod,
    readonly settings: ReplaySettings,
  ) {
    this.trained = settings.trainedIntervals && new IntervalTable(settings.trainedIntervals);
  }

  /** For one disk or hierarchy. */
  newWeights(): FileWeights | undefined {
    return this.settings.isSample ? new FileWeights() : undefined;
  }

  get consumers(): BatchConsumer[] {
    return [this.period, ...this.learners.values()];
  }

  readonly intervals = (seconds?: number): IntervalHistory => {
    const { trained } = this;
    if (trained && seconds !== undefined) throw new InputError('Give it train or --train-on, not both.');
    if (trained) return () => trained;
    const learner = this.learners.get(seconds) ?? new IntervalLearner(seconds);
    this.learners.set(seconds, learner);
    return learner.knownAt;
  };
}

export function startEngine(choice: ChosenPolicy, job: ReplayJob, pass: Pass): Engine {
  const { policy, parameters } = choice;
  const { engine, capacities, minResidency } = job;
  const { period, settings, intervals } = pass;
  const context = { parameters, seed: settings.seed, intervals };
  const rules = { ...settings, minResidency };
  if (engine === 'bound') return new BoundEngine(capacities, period);
  if (engine === 'lru') return new LruEngine(capacities, period, settings.drives);
  if (engine === 'day' && policy.byDay) return new DayEngine(policy.byDay(context), capacities, period, minResidency);
  if (engine === 'hold' && policy.holdTime) {
    return new (settings.step === 'day' ? DayHoldEngine : EventHoldEngine)(policy.holdTime(context), period, rules);
  }
  const start = () =>
    new PlainDisk({ ...rules, ...diskUnder(choice, context, capacities[0], pass.newWeights()) }, settings.drives);
  return eventEngine(start(), start, pass);
}

/** Replays by event through `storage`. To tell what prefetching saves, it asks for a `twin` of it. */
export function eventEngine(
  storage: RecallingStorage,
  twin: () => RecallingStorage,
  { period, settings }: Pass,
): Engine {
  const { prefetch, nightly } = settings;
  if (prefetch) return prefetchingEngine(prefetch, [storage, twin()], period, nightly);
  return new EventEngine(storage, period, nightly);
}

/**
 * Starts the policy of a plain disk or a tier. In a sample, a policy that asks for the capacity shares the disk out, and
 * so is told the room that each file takes. Any other can only rank by size, and is told the file's own.
 */
export function diskUnder(
  { policy, admissions }: ChosenPolicy,
  context: PolicyContext,
  capacity: number,
  weights?: FileWeights,
): DiskSpec {
  let sharesDiskOut = false;
  const byEvent = policy.byEvent?.({
    ...context,
    get capacity() {
      sharesDiskOut = true;
      return capacity;
    },
  });
  const missing = (['insert', 'hit', 'evict', 'remove'] as const).filter((name) => !byEvent?.[name]);
  if (!byEvent || missing.length > 0) throw new InputError(`What byEvent() returns lacks ${missing.join(', ')}.`);
  return {
    capacity,
    policy: weights && !sharesDiskOut ? withOwnSizes(byEvent, weights) : byEvent,
    admissions: admissions.map((start) => (weights ? withOwnSizes(start(), weights) : start())),
    presentOrder: policy.presentOrder,
    weights,
  };
}
