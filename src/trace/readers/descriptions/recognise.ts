import { firstLines } from '../lines.js';
import type { ReadOptions } from '../options.js';
import { shippedFormats } from './catalogue.js';
import { FieldPattern } from './field-pattern.js';
import type { Format } from './schema.js';

/** Titles that differ only in case and punctuation are the same field. */
export const fieldKey = (title: string) => title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');

/** Those of the fields by which a format is known that `titles` lack. JSON's must be spelt exactly. */
export function fieldsLacking(
  { recognise, json }: Format,
  titles: readonly string[],
  keys = keysOf(titles, json),
): string[] {
  return (recognise?.fields ?? []).filter((names) => !keysOf(names.split('|'), json).some((key) => keys.includes(key)));
}

const keysOf = (titles: readonly string[], json: unknown) => (json ? titles : titles.map(fieldKey));

/** Of the shipped formats whose fields are all in `titles`, the one that names most. */
export function formatWithFields(titles: readonly string[], isJson: boolean): Format | undefined {
  const keys = keysOf(titles, isJson);
  // A log of changes to objects may have all the fields of a listing.
  const isLog = keys.some((key) => /^(op|operation|action|event|eventname|method)$/i.test(key));
  const named = ({ recognise }: Format) => recognise?.fields?.length ?? 0;
  return shippedFormats()
    .filter(
      (format) => named(format) > 0 && isJson === (format.json !== undefined) && !(isLog && format.kind === 'listing'),
    )
    .filter((format) => fieldsLacking(format, titles, keys).length === 0)
    .sort((a, b) => named(b) - named(a))[0];
}

/** The shipped format that most of a text's first lines match, or whose header is among them. */
export function formatOfText(head: Buffer, { columns = {} }: ReadOptions): Format | undefined {
  const lines = firstLines(head);
  // Whoever numbers a listing's columns means it to be split as a table.
  const isNumbered = /^\d/.test(String(columns.file));
  let best: { format?: Format; matches: number } = { matches: 0 };
  for (const format of shippedFormats()) {
    if (isNumbered && format.kind === 'listing') continue;
    const expressions = recordExpressions(format);
    const matches = lines.filter((line) => expressions.some((expression) => expression.test(line))).length;
    if (matches > best.matches) best = { format, matches };
  }
  if (best.format) return best.format;
  for (const line of lines.filter((line) => /[a-z]{3}/i.test(line)).slice(0, 10)) {
    const format = formatWithFields(line.split(/[,;|\s]+/, 200), false);
    if (format) return format;
  }
  return undefined;
}

export function recordExpressions({ recognise, pattern = [] }: Format): RegExp[] {
  return [recognise?.line ?? pattern].flat().map((source) => FieldPattern.of(source).expression);
}
