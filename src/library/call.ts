import { closest } from 'fastest-levenshtein';
import { throwIfAborted } from '../support/abort.js';
import { type Caution, withoutRepeats, worded } from '../support/caution.js';
import { type Fields, isFields } from '../support/documents.js';
import { described, InputError } from '../support/errors.js';
import { withGuard } from '../support/output-guard.js';
import { type Listeners, type Progress, withListeners } from '../support/running-call.js';
import {
  type Checked,
  isGiven,
  namesIn,
  naming,
  type OptionTable,
  readOptions,
  warnOfOption,
} from './options/table.js';
import { checked, type ValueKind, wrongValue } from './options/values.js';

/** What every function that takes a while accepts. */
export interface CallOptions {
  /** Stops the call within about a second. It then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** `done` of `total` units of `phase` are finished. `total` is NaN where it cannot be known, as for a pipe. */
  onProgress?: (phase: string, done: number, total: number) => void;
  /** Called once for each reason why the answer may be wrong. */
  onCaution?: (caution: Caution) => void;
  /** Given each note that the command would print on standard error, such as that a folder is scanned. */
  onNote?: (note: string) => void;
}

/** One function of the library. */
export interface Call<Table extends OptionTable> {
  name: string;
  options: Table;
  /** What its `onProgress` counts: passes through the trace unless given. */
  counts?: Progress['kind'];
  /** The arguments of its `onProgress`, where a release gave it others than the usual ones; none for no call. */
  progressArguments?: (progress: Progress) => unknown[] | undefined;
}

const CALL_OPTION_NAMES = ['signal', 'onProgress', 'onCaution', 'onNote'];

/** The warnings that each object has had, so that a program's loop does not repeat them. */
const warned = new WeakMap<object, Set<string>>();

/** Checks the options that a program gave, and runs `work` under its signal and listeners. */
export async function runCall<Table extends OptionTable, Result>(
  call: Call<Table>,
  given: unknown,
  work: (options: Checked<Table>, listeners: Listeners) => Promise<Result>,
): Promise<Result> {
  const { fields, listeners } = beginCall(call, given);
  const run = async () => {
    throwIfAborted();
    return work(await readOptions(call.options, fields), listeners);
  };
  return withGuard(() => withListeners(listeners, run));
}

/** The first half of `runCall`, for a function that must return at once. */
export function beginCall(call: Call<OptionTable>, given: unknown): { fields: Fields; listeners: Listeners } {
  // A number is the index that `map` adds, as in `traces.map(analyze)`.
  const fields = isGiven(given) && typeof given !== 'number' ? given : {};
  if (!isFields(fields))
    throw new InputError(`The options of ${call.name} are ${described(given)}; they must be an object.`);
  warnOfIgnored(call, fields);
  return { fields, listeners: listenersOf(call, fields) };
}

/** An argument or option of a kind that is checked at once. */
export function argument<Value>(name: string, kind: ValueKind<unknown, Value>, value: unknown): Value {
  try {
    return kind.read(value) as Value;
  } catch (error) {
    throw naming(name, error);
  }
}

/** An option that has no default. */
export function required<Value>(name: string, value: Value | undefined, example: string): Value {
  if (value === undefined) throw naming(name, wrongValue(value, `given, such as ${example}`));
  return value;
}

const aFunction = checked<(...values: unknown[]) => void>('a function', (value) => typeof value === 'function');
const aSignal = checked<AbortSignal>(
  'an AbortSignal',
  (value) => isFields(value) && typeof value.throwIfAborted === 'function',
);

function listenersOf({ counts = 'pass', progressArguments }: Call<OptionTable>, fields: Fields): Listeners {
  const optional = <Value>(name: string, kind: ValueKind<Value, Value>) =>
    isGiven(fields[name]) ? argument(name, kind, fields[name]) : undefined;
  const onProgress = optional('onProgress', aFunction);
  const onCaution = optional('onCaution', aFunction);
  const argumentsOf = progressArguments ?? (({ phase, done, total }) => [phase, done, total]);
  const report = (progress: Progress) => {
    const given = progress.kind === counts && argumentsOf(progress);
    if (given) onProgress?.(...given);
  };
  return {
    signal: optional('signal', aSignal),
    onProgress: onProgress && report,
    onCaution: onCaution && withoutRepeats((caution) => onCaution(worded(caution))),
    onNote: optional('onNote', aFunction),
  };
}

function warnOfIgnored({ name, options }: Call<OptionTable>, fields: Fields): void {
  const known = [...namesIn(options), ...CALL_OPTION_NAMES];
  const unknown = Object.keys(fields).filter((key) => isGiven(fields[key]) && !known.includes(key));
  const messages = [
    ...unknown.map((key) => `${name} has no option "${key}", and ignores it. The nearest is "${closest(key, known)}".`),
    ...Object.entries(options).flatMap(([key, { flag }]) =>
      flag && isGiven(fields[key]) && isGiven(fields[flag]) ? `${name} takes "${key}", and ignores "${flag}".` : [],
    ),
  ];
  const earlier = warned.get(fields) ?? new Set();
  for (const message of messages) if (!earlier.has(message)) warnOfOption(message);
  warned.set(fields, new Set([...earlier, ...messages]));
}
