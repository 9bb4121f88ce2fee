import { readDocument } from '../../../support/documents.js';
import { messageOf } from '../../../support/errors.js';
import { type Problem, problemsError, SchemaChecker } from '../../../support/schema.js';
import { FieldPattern } from './field-pattern.js';
import { type Description, type Format, FormatSchema } from './schema.js';

const checker = new SchemaChecker(FormatSchema);

/** Reads a user's description of a format. */
export async function readOwnFormat(path: string): Promise<Format> {
  return { ...checkDescription(await readDocument(path), path), name: path };
}

export function checkDescription(document: unknown, source: string): Description {
  const description = checker.check(document, source);
  const problems = [...conflictsIn(description), ...badExpressionsIn(description)];
  if (problems.length > 0) throw problemsError(source, problems);
  return description;
}

function* conflictsIn(description: Description): Iterable<Problem> {
  const { columns, pattern, json, delimiter, fields, rules = [] } = description;
  if (columns.file === undefined) yield { path: 'columns.file', message: 'is missing.' };
  if ([pattern, json, delimiter ?? fields].filter(Boolean).length > 1) {
    yield { path: '', message: 'give only one of pattern, json, and delimiter with fields.' };
  }
  const needs = { heading: 'pattern', otherLines: 'pattern', shape: 'pattern', records: 'json' } as const;
  for (const [field, other] of Object.entries(needs)) {
    if (field in description && !(other in description)) yield { path: field, message: `needs ${other} beside it.` };
  }
  for (const [index, rule] of rules.entries()) {
    if (!(rule.skip || rule.refuse || rule.op || rule.partial || rule.complete || rule.columns)) {
      yield { path: `rules.${index}`, message: 'does nothing. Give skip, refuse, op, partial, complete or columns.' };
    }
    for (const role of Object.keys(rule.columns ?? {})) {
      if (!(role in columns)) yield { path: `rules.${index}.columns.${role}`, message: 'must also be under columns.' };
    }
  }
}

function* badExpressionsIn({
  pattern,
  heading,
  recognise,
  otherLines,
  extract,
  rules,
}: Description): Iterable<Problem> {
  const groups: [path: string, sources: object | undefined][] = [
    ['', { heading, 'recognise.line': recognise?.line }],
    ['pattern.', [pattern].flat()],
    ['otherLines.', otherLines],
    ['extract.', extract],
  ];
  for (const [index, { when, unless }] of (rules ?? []).entries()) {
    groups.push([`rules.${index}.when.`, when], [`rules.${index}.unless.`, unless]);
  }
  for (const [path, sources] of groups) {
    for (const [key, source] of Object.entries(sources ?? {})) {
      try {
        FieldPattern.of(source ?? '');
      } catch (error) {
        yield { path: path + key, message: `${messageOf(error)}.` };
      }
    }
  }
}
