// The kinds of value that options take. Each accepts what a program would write, and the text that a flag takes.
import { type Fields, isFields } from '../../support/documents.js';
import { parseSettings } from '../../support/edit-document.js';
import { described, InputError, quoted, suggest } from '../../support/errors.js';
import { parseCapacity, parseDuration, parsePercent, parseSize, refuseSplitByte } from '../../support/units.js';
import { parseSampleRate } from '../../trace/sampling/chances.js';

/** Checks and converts one option's value, or throws an `InputError`, to which the option's name is then added. */
export interface ValueKind<Given, Value> {
  read(value: unknown): Value | Promise<Value>;
  /** What the help shows for the value, such as `<duration>`. */
  helpValue?: string;
  choices?: readonly string[];
  /** Its flag takes no value. */
  isSwitch?: true;
  /** Its flag may be given several times. */
  repeats?: boolean;
  /** Reading it opens files, so a command leaves that to the function. */
  opensFiles?: true;
  /** Only for the types of what may be given. */
  readonly given?: Given;
}

export type ListKind<Given, Value> = ValueKind<Given, Value> & { repeats: true };

export function wrongValue(value: unknown, wanted: string): InputError {
  return new InputError(`found ${described(value)}, must be ${wanted}.`);
}

/** A value that is taken as it is, if it passes `isRight`. */
export function checked<Value>(wanted: string, isRight: (value: unknown) => boolean): ValueKind<Value, Value> {
  return {
    read(value) {
      if (isRight(value)) return value as Value;
      throw wrongValue(value, wanted);
    },
  };
}

/** A number that may also be written as text, which `parse` reads. */
export function numeric(
  wanted: string,
  isRight: (value: number) => boolean,
  parse: (text: string) => number = Number,
): ValueKind<number | string, number> {
  return {
    helpValue: '<number>',
    read(value) {
      const number = typeof value === 'string' && value.trim() !== '' ? parse(value) : value;
      if (typeof number === 'number' && isRight(number)) return number;
      throw wrongValue(value, wanted);
    },
  };
}

const isAmount = (value: number) => value >= 0 && Number.isFinite(value);

export const yesOrNo: ValueKind<boolean, boolean> = {
  ...checked('true or false', (value) => typeof value === 'boolean'),
  isSwitch: true,
};
export const text = checked<string>('text', (value) => typeof value === 'string');
export const file: typeof text = { ...text, helpValue: '<file>' };
export const positive = numeric('a number above 0', (value) => isAmount(value) && value > 0);
export const seconds: typeof positive = {
  ...numeric('seconds from 0, or a duration such as "30d"', isAmount, parseDuration),
  helpValue: '<duration>',
};

/** A profile or a hierarchy. */
export function nameOrObject<Document>(): ValueKind<string | Document, string | Document> {
  return checked('a shipped name, a path or an object', (value) => typeof value === 'string' || isFields(value));
}

const anySize = numeric('bytes from 0, or a size such as "4GiB"', isAmount, parseSize);
export const bytes: typeof anySize = {
  read(value) {
    if (typeof value === 'string' || (typeof value === 'number' && value < 1)) refuseSplitByte(String(value), false);
    return anySize.read(value);
  },
};

export const share: typeof positive = {
  ...numeric(
    'a ratio from 0 to 1, like 0.05, or a percentage from 0% to 100%',
    (value) => value >= 0 && value <= 1,
    // A percentage times 0.01 is not always the number that its digits spell.
    (given) => Number((parsePercent(given) ?? Number(given)).toPrecision(15)),
  ),
  helpValue: '<percent>',
};

export const sampleRate: ValueKind<number | string, number> = { read: parseSampleRate, helpValue: '<percent>' };

export function wholeNumber(least = 1, most = Infinity): ValueKind<number | string, number> {
  return numeric(
    `a whole number from ${least}${most < Infinity ? ` to ${most}` : ''}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

/** A seed or a site, which may be written as a number. */
export const nameOrNumber: ValueKind<string | number, string> = {
  read(value) {
    if (typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value)) return String(value);
    throw wrongValue(value, 'text or a number');
  },
};

/** It stays as it was written, since a percentage depends on the trace. */
export const capacity: ValueKind<number | string, number | string> = {
  read(value) {
    if (typeof value !== 'string' && !(typeof value === 'number' && isAmount(value)))
      throw wrongValue(value, 'bytes from 0, or a size such as "4GiB" or "10%"');
    if (typeof value === 'string') refuseSplitByte(value, true);
    parseCapacity(String(value));
    return value;
  },
};

export function oneOf<const Word extends string>(words: readonly Word[]): ValueKind<Word, Word> {
  return {
    choices: words,
    read(value) {
      const word = words.find((known) => known === value);
      if (word !== undefined) return word;
      throw new InputError(`found ${described(value)}.${suggest(String(value), words)}`);
    },
  };
}

/** One value or a list of them. */
export function listOf<Given, Value>(kind: ValueKind<Given, Value>): ListKind<Given | readonly Given[], Value[]> {
  return { repeats: true, read: (value) => Promise.all([value].flat().map(async (item) => kind.read(item))) };
}

/** As `listOf`, and text may hold several values with commas between them. */
export function commaListOf<Given, Value>(
  kind: ValueKind<Given, Value>,
  isOne = (_text: string) => false,
): ListKind<Given | string | readonly Given[], Value[]> {
  const split = (item: unknown) => (typeof item === 'string' && !isOne(item) ? item.split(',') : [item]);
  return { repeats: true, read: (value) => listOf(kind).read([value].flat().flatMap(split)) };
}

/** An object of new values by dotted path, or `path=value` texts. */
export function settings(flag: string, example: string): ListKind<Fields | string | readonly string[], Fields> {
  return {
    repeats: true,
    helpValue: '<path=value>',
    read: async (value) => (isFields(value) ? value : parseSettings(await listOf(text).read(value), flag, example)),
  };
}

/** An object, or texts such as `time=2,file=path`, whose values `parse` reads. Whoever uses it checks its fields. */
export function pairs<Value extends object>(
  example: string,
  parse: (text: string) => unknown,
): ListKind<Value | string | readonly string[], Value> {
  return {
    repeats: true,
    async read(value) {
      if (isFields(value)) return value as Value;
      const values = new Map<string, unknown>();
      for (const item of await commaListOf(text).read(value)) {
        const [, name, given] = /^([^=]+)=(.*\S.*)$/.exec(item) ?? [];
        if (!name) throw new InputError(`found ${quoted(item)}, must be pairs such as ${example}.`);
        const key = name.trim().toLowerCase();
        if (values.has(key)) throw new InputError(`it sets ${quoted(key)} twice.`);
        values.set(key, parse(given.trim()));
      }
      return Object.fromEntries(values) as Value;
    },
  };
}
