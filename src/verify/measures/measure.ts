import type { Figure } from '../../model/expected-schema.js';
import type { Profile } from '../../model/profile-schema.js';
import { parseSize } from '../../support/units.js';
import type { Trace } from '../../trace/trace.js';
import type { Reading } from './reading.js';

export type Settings = NonNullable<Figure['with']>;

export interface Setting {
  description: string;
  /** A `size` that is not a percentage grows with the user count. */
  kind: 'text' | 'number' | 'boolean' | 'size' | 'duration';
  required?: boolean;
}

export interface Measure {
  description: string;
  settings?: Readonly<Record<string, Setting>>;
  /** How its value follows the user count, unless a figure says otherwise. */
  scaling: NonNullable<Figure['scaling']>;
  /** It looks only at the starting files, so it holds for any days and growth. */
  atStart?: boolean;
  /** It looks only at creates and deletes. */
  ignoresReads?: boolean;
  /** Why, with these settings, a value stated for some users does not hold for others, if it does not. */
  whyUnscaled?(settings: Settings, users: number, statedUsers: number): string | undefined;
}

/** What a figure asks for. It does not hold the expected value, so no measure can depend on it. */
export interface Request {
  measure: string;
  with: Settings;
}

export function requestOf(figure: { measure: string; with?: Settings }): Request {
  return { measure: figure.measure, with: figure.with ?? {} };
}

/** Measures that share their passes over a trace. */
export interface MeasureFamily {
  readonly measures: Readonly<Record<string, Measure>>;
  /** It only replays, so a sample will do for the trace. */
  readonly takesSample?: boolean;
  /** One reading for each request; a bare number for a total, which needs no sample. The trace is repeatable. */
  measure(trace: Trace, requests: readonly Request[], profile: Profile): Promise<(Reading | number)[]>;
}

export const UNIT: Setting = {
  kind: 'text',
  description: 'The size that counts as 1, such as 1track. A byte unless given.',
};
export const WEEKDAYS: Setting = { kind: 'boolean', description: 'Count only Monday to Friday.' };

export function unitOf(settings: Settings): number {
  return parseSize(String(settings.unit ?? 1));
}
