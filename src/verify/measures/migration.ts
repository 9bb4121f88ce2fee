import { capacitiesInBytes } from '../../replay/capacities.js';
import type { Step } from '../../replay/choose-policies.js';
import { type ReplayResult, replay } from '../../replay/replay.js';
import { InputError } from '../../support/errors.js';
import { parseDuration, parsePercent } from '../../support/units.js';
import type { Trace } from '../../trace/trace.js';
import { type Measure, type MeasureFamily, type Settings, UNIT, unitOf, WEEKDAYS } from './measure.js';
import { type Reading, restingOn } from './reading.js';

/** Traffic and storage are means over time, which swings with the hour of the day. */
const LEAST_DAYS = 1;
const LEAST_USERS_ON_A_FIXED_DISK = 200;

const SETTINGS = {
  policy: { kind: 'text', description: 'The policy, as `replay` takes it.', required: true },
  capacity: { kind: 'size', description: 'The disk, for a policy that needs one.' },
  step: { kind: 'text', description: 'event or day. By event unless given.' },
  weekdays: WEEKDAYS,
  warmup: { kind: 'duration', description: 'The time at the start that is not counted.' },
  relativeTo: { kind: 'text', description: 'Divide by the value under this other policy.' },
} as const;
const SIZED = { ...SETTINGS, unit: UNIT };

/** A miss ratio rises more with too much data than it falls with too little, so chance in the data raises its mean. */
function whyUnscaled({ capacity }: Settings, users: number, statedUsers: number): string | undefined {
  const isFixed = capacity !== undefined && parsePercent(String(capacity)) === undefined;
  if (!isFixed || users >= Math.min(statedUsers, LEAST_USERS_ON_A_FIXED_DISK)) return undefined;
  return `The data of under ${LEAST_USERS_ON_A_FIXED_DISK} users varies so much that a fixed disk misses more on average.`;
}

const MEASURES: Record<string, Measure & { of: (result: ReplayResult) => number }> = {
  'miss-ratio': {
    description: 'Misses over references in a replay.',
    settings: SETTINGS,
    scaling: 'constant',
    whyUnscaled,
    of: ({ misses, references }) => misses / references,
  },
  'recall-traffic': {
    description: 'The size recalled a day in a replay.',
    settings: SIZED,
    scaling: 'proportional',
    whyUnscaled,
    of: ({ bytesRecalled, days }) => bytesRecalled / days,
  },
  storage: {
    description: 'The mean size on the disk under a policy without a fixed disk.',
    settings: SIZED,
    scaling: 'proportional',
    of: ({ capacity }) => capacity,
  },
};

/** Results of the migration engine. Figures with the same policy and mode share one replay. */
export const migration: MeasureFamily = {
  measures: MEASURES,
  takesSample: true,
  async measure(trace, requests) {
    const bytes = await capacitiesInBytes(
      trace,
      requests.map((request) => request.with.capacity),
    );
    const runOf = ({ step, weekdays, warmup }: Settings, policy: unknown) =>
      JSON.stringify([policy, step, weekdays, warmup]);
    const replays = new Map<string, ReplayResult[]>();
    const resultOf = async (index: number, policy: string): Promise<ReplayResult> => {
      const settings = requests[index].with;
      const run = runOf(settings, policy);
      const shares = ({ with: other }: (typeof requests)[number]) =>
        runOf(other, other.policy) === run || runOf(other, other.relativeTo) === run;
      const capacities = bytes.filter((capacity, other) => capacity >= 0 && shares(requests[other]));
      const results = replays.get(run) ?? (await replayAs(trace, policy, settings, [...new Set(capacities)]));
      replays.set(run, results);
      const result = results.length === 1 ? results[0] : results.find(({ capacity }) => capacity === bytes[index]);
      if (!result)
        throw new InputError(`A ${requests[index].measure} figure for ${policy} needs one policy and a capacity.`);
      return result;
    };
    const readings: Reading[] = [];
    for (const [index, { measure, with: settings }] of requests.entries()) {
      const { of } = MEASURES[measure];
      const base = settings.relativeTo ? of(await resultOf(index, String(settings.relativeTo))) : unitOf(settings);
      const result = await resultOf(index, String(settings.policy));
      const value = of(result) / base;
      readings.push({
        ...(measure !== 'miss-ratio' && restingOn(value, result.days, 'counted days', LEAST_DAYS)),
        ...restingOn(value, result.references, 'counted references'),
      });
    }
    return readings;
  },
};

function replayAs(trace: Trace, policy: string, { step, weekdays, warmup = 0 }: Settings, capacities: number[]) {
  if (step !== undefined && step !== 'day' && step !== 'event')
    throw new InputError(`A figure's step is "${step}"; use event or day.`);
  const options = {
    step: step as Step | undefined,
    weekdays: weekdays === true,
    warmup: parseDuration(String(warmup)),
  };
  return replay(trace, { policies: [policy], capacities, ...options });
}
