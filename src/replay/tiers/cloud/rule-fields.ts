// What the providers' readers share.
import { Type } from '@sinclair/typebox';
import { type Fields, isFields } from '../../../support/documents.js';
import { InputError, quoted } from '../../../support/errors.js';
import type { Conditions } from './provider.js';

export const WholeNumber = Type.Optional(Type.Integer({ minimum: 0 }));
export const Texts = Type.Optional(Type.Array(Type.String()));
export const IsoDate = Type.Optional(Type.String({ pattern: '^\\d{4}-\\d\\d-\\d\\d' }));

export const OLD_VERSIONS = 'a trace has no old versions';
export const UNFINISHED_UPLOADS = 'a trace has no unfinished uploads';

/** A copy without the nulls that some tools print for what is not set, and with each key as `rename` has it. */
export function withoutNulls(fields: Fields, rename = (key: string) => key): Fields {
  const copy = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(copy);
    return isFields(value) ? withoutNulls(value, rename) : value;
  };
  const entries = Object.entries(fields).filter(([, value]) => value !== null && value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [rename(key), copy(value)]));
}

export function without(fields: Fields, keys: readonly string[]): Fields {
  return Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));
}

/** Each field that is not `modelled`, with the reason from `reasons`. */
export function unmodelledIn(
  fields: object | undefined,
  modelled: readonly string[],
  reasons: Readonly<Record<string, string>> = {},
): string[] {
  return Object.entries(fields ?? {})
    .filter(([key, value]) => !modelled.includes(key) && !(Array.isArray(value) && value.length === 0))
    .map(([key]) => `${key} (${Object.hasOwn(reasons, key) ? reasons[key] : 'an unknown field'})`);
}

/** Filters that cannot be modelled, for which the rule is taken to match no file. */
export function asReasonToSkip(filters: readonly string[]): string[] {
  return filters.length === 0 ? [] : [`all of it, since it depends on ${filters.join(' and ')}`];
}

/** From bounds that a size must lie strictly between. */
export function sizesBetween(above: number | undefined, below: number | undefined): Partial<Conditions> {
  return { minimumSize: above === undefined ? 0 : above + 1, maximumSize: below === undefined ? Infinity : below - 1 };
}

/** Seconds. A time without a zone is UTC, as all the providers' are. */
export function timeOf(date: string, source: string): number {
  const time = Date.parse(/T[\d:.]+$/.test(date) ? `${date}Z` : date) / 1000;
  if (Number.isNaN(time)) throw new InputError(`${source}: ${quoted(date)} is not a date. Write it like 2026-01-31.`);
  return time;
}

/** The tier that a provider calls `className`. */
export function tierOf(classes: Readonly<Record<string, string>>, className: string): string | undefined {
  return Object.keys(classes).find((tier) => classes[tier] === className);
}
