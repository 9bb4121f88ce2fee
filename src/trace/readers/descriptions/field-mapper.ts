import { Op } from '../../batch.js';
import type { Role } from '../options.js';
import { FatalRecord } from '../record-faults.js';
import type { TransferMark } from '../requests.js';
import { FieldPattern } from './field-pattern.js';
import type { Description, RuleDescription } from './schema.js';
import { NO_FIELD, Template } from './templates.js';

interface Test {
  subject: Template;
  expression: RegExp;
}

interface Rule {
  when: Test[];
  unless: Test[];
  skip: string | undefined;
  refuse: string | undefined;
  op: Op | undefined;
  mark: TransferMark;
  columns: [slot: number, choices: Template[]][];
}

/** Applies a description to the fields of one record after another, and gives the text for each role. */
export class FieldMapper {
  /** The record's fields, for the caller to fill. Those that are extracted follow the container's own. */
  readonly values: string[];
  /** The roles for which the input has fields, and the templates to choose from for each. */
  readonly roles: Role[] = [];
  readonly choices: Template[][] = [];
  /** The container's own fields that are looked at. */
  readonly wanted: number[];
  /** What `map` found: the text for each of `roles` and then the identity, and what the rules said. */
  readonly texts: string[] = [];
  op: Op | undefined = undefined;
  mark: TransferMark = undefined;
  private readonly chosen: Template[][] = [];
  private readonly extracts: { from: Template; fill: (text: string, values: string[]) => boolean }[] = [];
  private readonly rules: Rule[];
  private readonly identities: Template[];
  private readonly fileSlot: number;

  /** `columnOf` gives `NO_FIELD` for a field that the input lacks. */
  constructor(description: Description, width: number, columnOf: (name: string) => number, inputPath: string) {
    const further = ['$input'];
    const wanted = new Set<number>();
    const fieldOf = (name: string) => {
      if (further.includes(name)) return width + further.indexOf(name);
      const column = columnOf(name);
      if (column !== NO_FIELD) wanted.add(column);
      return column;
    };
    const choicesOf = (sources: string | string[] = []) =>
      [sources]
        .flat()
        .map((source) => new Template(source, fieldOf))
        .filter(({ fields }) => !fields.includes(NO_FIELD));
    for (const [from, source] of Object.entries(description.extract ?? {})) {
      this.extracts.push({
        from: new Template(from, fieldOf),
        fill: FieldPattern.of(source).filler((name) => width + further.push(name) - 1),
      });
    }
    for (const [role, sources] of Object.entries(description.columns) as [Role, string | string[]][]) {
      const choices = choicesOf(sources);
      if (choices.length === 0) continue;
      this.roles.push(role);
      this.choices.push(choices);
    }
    const testsOf = (tests: RuleDescription['when'] = {}) =>
      Object.entries(tests).map(([subject, source]) => ({
        subject: new Template(subject, fieldOf),
        expression: FieldPattern.of(source).expression,
      }));
    this.rules = (description.rules ?? []).map(
      ({ when, unless, skip, refuse, op, partial, complete, columns = {} }) => ({
        when: testsOf(when),
        unless: testsOf(unless),
        skip,
        refuse,
        op: op && Op[op],
        mark: partial ? 'partial' : complete ? 'complete' : undefined,
        columns: this.roles.flatMap((role, slot): Rule['columns'] =>
          columns[role] ? [[slot, choicesOf(columns[role])]] : [],
        ),
      }),
    );
    this.identities = choicesOf(description.identity);
    this.fileSlot = this.roles.indexOf('file');
    this.wanted = [...wanted];
    this.values = new Array<string>(width + further.length).fill('');
    this.values[width] = inputPath;
  }

  get hasIdentities(): boolean {
    return this.identities.length > 0;
  }

  /** Whether each role is simply one of the container's fields, so that nothing is left to do here. */
  get isIdle(): boolean {
    const isOwnField = ([only, other]: Template[]) => !other && this.wanted.includes(only.onlyField);
    return this.extracts.length + this.rules.length + this.identities.length === 0 && this.choices.every(isOwnField);
  }

  /** Fills `texts` from `values`, or returns the reason why the record is left out. */
  map(): string | undefined {
    const { values, texts, chosen, choices } = this;
    for (const { from, fill } of this.extracts) fill(from.text(values), values);
    for (let slot = 0; slot < choices.length; slot++) chosen[slot] = choices[slot];
    this.op = undefined;
    this.mark = undefined;
    for (const rule of this.rules) {
      if (!allMatch(rule.when, values) || (rule.unless.length > 0 && allMatch(rule.unless, values))) continue;
      if (rule.skip !== undefined) return rule.skip;
      if (rule.refuse !== undefined) throw new FatalRecord(rule.refuse);
      this.op = rule.op ?? this.op;
      if (this.mark !== 'partial') this.mark = rule.mark ?? this.mark;
      for (const [slot, others] of rule.columns) chosen[slot] = others;
    }
    for (let slot = 0; slot < chosen.length; slot++) texts[slot] = firstFilled(chosen[slot], values);
    // A file may be called "-", and a part of its name may be empty.
    if (texts[this.fileSlot] === '') texts[this.fileSlot] = chosen[this.fileSlot].at(-1)?.text(values) ?? '';
    texts[chosen.length] = firstFilled(this.identities, values);
    return undefined;
  }
}

function allMatch(tests: readonly Test[], values: readonly string[]): boolean {
  for (const { subject, expression } of tests) if (!expression.test(subject.text(values))) return false;
  return true;
}

function firstFilled(choices: readonly Template[], values: readonly string[]): string {
  for (const template of choices) if (template.isFilled(values)) return template.text(values);
  return '';
}
