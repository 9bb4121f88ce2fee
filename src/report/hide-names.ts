// Names are taken out of the results before a word or a chart is made from them, so no part of a page can hold one.

import { isPolicyFile } from '../replay/load-policy.js';
import { SHIPPED_FOLDER } from '../replay/tiers/hierarchy-schema.js';
import { NO_RULES } from '../replay/tiers/switch/origin.js';
import { byGravity, type CautionFields } from '../support/caution.js';
import { isFields } from '../support/documents.js';
import { shippedNames } from '../support/package-files.js';
import type { PageOptions } from './html/page.js';

/** The fields of any result that hold names, and what stands for one: a user becomes "User 1". */
const KINDS: Partial<Record<string, string>> = {
  trace: 'Workload',
  profile: 'Workload',
  workload: 'Workload',
  file: 'File',
  folder: 'Folder',
  user: 'User',
  volume: 'Volume',
  hierarchy: 'Hierarchy',
  hierarchies: 'Hierarchy',
  bucket: 'Bucket',
  column: 'Column',
  policy: 'Policy',
  spec: 'Policy',
  rule: 'Rule',
  rulesKept: 'Rule',
  prefixes: 'Prefix',
  suffixes: 'Suffix',
};

/** The fields of a caution that hold no name from the site. */
const OWN_WORDS = ['kind', 'tier', 'words'];

/** Whether a name is one of filetide's own, which tells nothing about the site. */
const IS_PUBLIC: Partial<Record<string, (name: string) => boolean>> = {
  Workload: (name) => shippedNames('profiles').includes(name),
  Hierarchy: (name) => name === NO_RULES || shippedNames(SHIPPED_FOLDER).includes(name),
  Policy: (spec) => !spec.split(':').some(isPolicyFile),
};

/** What a page is to show, and its cautions: as they are, or with numbers for names if those are to be hidden. */
export function asShown<Results extends object>(results: Results, { cautions = [], hideNames }: PageOptions) {
  const shown = hideNames ? withoutNames({ results, cautions: cautions.map(withoutDetails) }) : { results, cautions };
  // Two cautions may have differed only in what is now left out.
  const distinct = new Map(byGravity(shown.cautions).map((caution) => [caution.message, caution]));
  return { ...shown.results, cautions: [...distinct.values()] };
}

/** A caution's free text may quote any input. */
function withoutDetails(caution: CautionFields): CautionFields {
  return withTexts(caution, (text, field) => (KINDS[field] || OWN_WORDS.includes(field) ? text : ''));
}

function withoutNames<Results>(results: Results): Results {
  const aliases = new Map<string, Map<string, string>>();
  const aliasOf = (kind: string, name: string) => {
    if (IS_PUBLIC[kind]?.(name)) return name;
    const known = aliases.get(kind) ?? new Map<string, string>();
    if (!known.has(name)) aliases.set(kind, known.set(name, `${kind} ${known.size + 1}`));
    return known.get(name) ?? kind;
  };
  return withTexts(results, (text, field) => {
    // An error may quote any line of an input.
    if (field === 'error') return 'the cause is left out, since it may hold names.';
    return KINDS[field] ? aliasOf(KINDS[field], text) : text;
  });
}

/** A copy with each text changed. An object that results share is still shared, since they are grouped by that. */
function withTexts<Value>(whole: Value, change: (text: string, field: string) => string): Value {
  const copies = new Map<object, object>();
  const copy = (value: unknown, field: string): unknown => {
    if (typeof value === 'string') return change(value, field);
    if (Array.isArray(value)) return value.map((item) => copy(item, field));
    if (!isFields(value)) return value;
    if (!copies.has(value))
      copies.set(value, Object.fromEntries(Object.entries(value).map(([name, own]) => [name, copy(own, name)])));
    return copies.get(value);
  };
  return copy(whole, '') as Value;
}
