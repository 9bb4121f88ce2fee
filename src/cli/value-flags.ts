import { Flags } from '@oclif/core';
import { InputError, quoted } from '../support/errors.js';
import { parseDuration } from '../support/units.js';

/** A duration such as `30d`, in seconds. */
export const durationFlag = Flags.custom<number>({
  parse: async (text) => parseDuration(text),
  helpValue: '<duration>',
});

export const positiveFlag = Flags.custom<number>({
  helpValue: '<number>',
  async parse(text) {
    if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
    throw new InputError(`${quoted(text)} is not a number above 0.`);
  },
});

/** A flag that may be repeated. Each use takes one value, so a trace's path may follow it. */
export const REPEATABLE = { multiple: true, multipleNonGreedy: true } as const;

/** The items of a repeatable flag whose values are lists with commas. */
export function listItems(values: readonly string[] = []): string[] {
  return values.flatMap((value) => value.split(','));
}
