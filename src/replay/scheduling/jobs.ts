import { curveCapacities } from '../capacities.js';
import type { ChosenPolicy } from '../choose-policies.js';
import { MOST_LRU_CAPACITIES } from '../engines/lru-engine.js';
import { bound } from '../policies/bound.js';
import { lru } from '../policies/lru.js';
import type { Policy } from '../policy.js';
import type { ReplayOptions, ReplaySettings } from '../replay-settings.js';

type Rules = Omit<ReplayOptions, 'policies'>;

/** The work of one engine. Unless the policy was given as an object, it is plain data that a thread can be sent. */
export interface ReplayJob {
  policy: string | Policy;
  engine: 'hold' | 'day' | 'lru' | 'bound' | 'event';
  /** Ascending. None for `hold`, and one for `event`. */
  capacities: number[];
  minResidency: number;
  /** It needs each file's next reference. */
  looksAhead: boolean;
}

/** The jobs that replay one policy at these capacities or, without any, along its whole curve. */
export function jobsFor(
  choice: ChosenPolicy,
  given: readonly number[],
  peakLiveBytes: number,
  settings: ReplaySettings,
): ReplayJob[] {
  const minResidency = residencyOf(choice, settings);
  const engine = engineFor(choice, settings);
  const job = { policy: choice.request, engine, minResidency, looksAhead: looksAhead(choice) };
  if (engine === 'hold') return [{ ...job, capacities: [] }];
  const capacities = given.length > 0 ? given : curveCapacities(peakLiveBytes, engine !== 'event');
  const each = { day: capacities.length, bound: capacities.length, lru: MOST_LRU_CAPACITIES, event: 1 }[engine];
  return Array.from({ length: Math.ceil(capacities.length / each) }, (_, index) => ({
    ...job,
    capacities: capacities.slice(index * each, (index + 1) * each),
  }));
}

export function looksAhead({ policy }: ChosenPolicy): boolean {
  return Boolean(policy.readsFuture) && policy !== bound;
}

/** Whether each capacity takes a replay of its own. */
export function replaysEachDisk(choice: ChosenPolicy, rules: Rules): boolean {
  return engineFor(choice, rules) === 'event';
}

function residencyOf({ parameters: { residency } }: ChosenPolicy, { minResidency = 0 }: Rules): number {
  return Number.isNaN(residency) ? minResidency : residency;
}

function engineFor(choice: ChosenPolicy, settings: Rules): ReplayJob['engine'] {
  const { policy, admissions } = choice;
  if (policy === bound) return 'bound';
  if (policy.holdTime) return 'hold';
  if (settings.step === 'day') return 'day';
  const extras = [settings.highWatermark, settings.lowWatermark, settings.nightly, settings.prefetch];
  const isPlainLru = policy === lru && residencyOf(choice, settings) === 0 && admissions.length === 0;
  return isPlainLru && extras.every((extra) => extra === undefined) ? 'lru' : 'event';
}
