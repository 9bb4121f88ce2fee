import { InputError } from '../support/errors.js';
import { DEFAULT_SEED } from '../support/random.js';
import { requireColumn, type Trace } from '../trace/trace.js';
import type { ChosenPolicy, Step } from './choose-policies.js';
import type { DiskRules } from './disk.js';
import type { Policy } from './policy.js';

export interface ReplayOptions extends DiskRules {
  /** Specs such as `lru`, `threshold:days=7` or `./mine.js`, or policies of your own. */
  policies: readonly (string | Policy)[];
  /** Bytes, or sizes such as `4GiB` and `10%`. Without any, each policy's whole curve. */
  capacities?: readonly (number | string)[];
  /** `event` unless given. */
  step?: Step;
  /** Seconds at the start of the trace that are replayed but not counted. */
  warmup?: number;
  /** By day: count only Monday to Friday. */
  weekdays?: boolean;
  /** For policies that draw random numbers. */
  seed?: string;
  /** By event, on a trace with volumes: how many can be mounted at once. 1 unless given. */
  drives?: number;
}

/** What all jobs of one replay share: the options, checked and with defaults filled in. */
export interface ReplaySettings extends Omit<ReplayOptions, 'policies' | 'capacities'> {
  step: Step;
  seed: string;
}

const LEVELS = { highWatermark: '--high-watermark', lowWatermark: '--low-watermark', nightly: '--nightly' } as const;

export function settingsOf(options: ReplayOptions, chosen: readonly ChosenPolicy[], trace: Trace): ReplaySettings {
  const { policies: _policies, capacities: _capacities, step = 'event', seed = DEFAULT_SEED, ...rest } = options;
  if (step !== 'event' && step !== 'day') throw new InputError(`The step is "${step}"; use event or day.`);
  if (options.weekdays && step !== 'day') throw new InputError('--weekdays needs --step day.');
  for (const name of ['warmup', 'minResidency'] as const) {
    const { [name]: seconds = 0 } = options;
    if (!(seconds >= 0 && Number.isFinite(seconds)))
      throw new InputError(`${name} is ${seconds}; give seconds from 0.`);
  }
  for (const name of ['highWatermark', 'lowWatermark', 'nightly'] as const) {
    const share = options[name];
    if (share === undefined) continue;
    if (!(share >= 0 && share <= 1)) throw new InputError(`${LEVELS[name]} is ${share * 100}%; give 0% to 100%.`);
    requireFixedDisk(LEVELS[name], step, chosen);
  }
  if ((options.lowWatermark ?? 0) > (options.highWatermark ?? 1)) {
    throw new InputError('--low-watermark is above --high-watermark. Swap them.');
  }
  return { ...rest, step, seed, drives: drivesOf(options.drives, step, trace) };
}

function requireFixedDisk(flag: string, step: Step, chosen: readonly ChosenPolicy[]): void {
  if (step === 'day') throw new InputError(`${flag} needs --step event.`);
  const unbounded = chosen.find(({ policy }) => policy.holdTime);
  if (unbounded) throw new InputError(`${unbounded.label} has no disk of fixed size, so it cannot take ${flag}.`);
}

function drivesOf(drives: number | undefined, step: Step, trace: Trace): number | undefined {
  if (drives === undefined) return step === 'event' && trace.columns.has('volume') ? 1 : undefined;
  if (!Number.isInteger(drives) || drives < 1)
    throw new InputError(`--drives is ${drives}; give a whole number from 1.`);
  if (step === 'day') throw new InputError('--drives needs --step event.');
  requireColumn(trace, 'volume', '--drives');
  return drives;
}
