import type { Caution } from '../../support/caution.js';
import { printable } from '../../support/printable.js';
import type { Interval } from '../../support/range.js';
import { formatInterval, RANGE_NOTE } from '../ranges.js';
import { sentences } from '../words.js';
import { html, type Markup, paragraph } from './markup.js';

/** One of the few numbers that a decision rests on, shown large. */
export interface KeyFigure {
  label: string;
  value: string;
  /** Where the truth should lie, as in "2 TiB to 3 TiB". */
  range?: string;
  detail?: string;
}

export interface Advice {
  /** What to buy or which rule to set, in a sentence or two. Each line is a paragraph. */
  answer: string;
  figures?: readonly (KeyFigure | false | undefined)[];
  /** What else bears on the answer, a paragraph each. */
  notes?: readonly string[];
}

export interface Decision extends Advice {
  /** For a page that judges rather than advises. */
  passed?: boolean;
  /** False if the figures are estimated from a sample. */
  exact?: boolean;
  cautions: readonly Caution[];
}

const SAMPLED = 'The figures are for the whole workload, but estimated from a sample of its files.';
export const NO_PRICES = 'No prices were given. --hierarchy adds the cost a month.';

export function keyFigure(
  label: string,
  value: number,
  format: (value: number) => string,
  range?: Interval,
): KeyFigure {
  return {
    label,
    value: format(value),
    range: range && range[0] !== range[1] ? formatInterval(range, format) : undefined,
  };
}

/** What every page opens with: the answer, its figures with their ranges, and the cautions. */
export function decisionBlock({ answer, passed, exact, figures = [], notes = [], cautions }: Decision): Markup {
  const shown = figures.flatMap((figure) => figure || []);
  const tiles = shown.map(({ label, value, range, detail }) => {
    const under = [range && `Likely ${range}`, detail].flatMap((line) => line || []);
    const lines = under.map((line) => html`<dd>${printable(line)}</dd>`);
    return html`<div><dt>${printable(label)}</dt><dd class='value'>${printable(value)}</dd>${lines}</div>\n`;
  });
  const warnings = cautions.map(
    ({ code, message }) => html`<p class='caution'><strong>Caution (${code}).</strong> ${printable(message)}</p>\n`,
  );
  const basis = sentences(exact === false && SAMPLED, shown.some(({ range }) => range) && RANGE_NOTE);
  return html`<section class='decision ${passed === undefined ? '' : passed ? 'passed' : 'failed'}'>
${answer.split('\n').map((line) => paragraph(line, 'answer'))}${tiles.length > 0 ? html`<dl>\n${tiles}</dl>\n` : ''}
${notes.map((note) => paragraph(note))}${paragraph(basis, 'note')}</section>
${warnings}`;
}
