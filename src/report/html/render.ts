import { lesserCautions, MOST_SHOWN } from '../../support/caution.js';
import { printable } from '../../support/printable.js';
import type { Answer, Content } from '../answer.js';
import { RANGE_NOTE } from '../ranges.js';
import { sentences } from '../words.js';
import { htmlChart } from './chart.js';
import { html, type Markup } from './markup.js';
import { htmlTable } from './table.js';

const SAMPLED = 'The figures are for the whole workload, but estimated from a sample of its files.';

/** The headline with its figures and notes, then the cautions, and then the details. */
export function inMarkup({
  headline = [],
  passed,
  exact,
  figures = [],
  notes = [],
  cautions = [],
  opening,
  details,
}: Answer): Markup {
  const shown = figures.flatMap((figure) => figure || []);
  const tiles = shown.map(({ label, value, range, detail }) => {
    const under = [range && `Likely ${range}`, detail].flatMap((line) => line || []);
    const lines = under.map((line) => html`<dd>${printable(line)}</dd>`);
    return html`<div><dt>${printable(label)}</dt><dd class='value'>${printable(value)}</dd>${lines}</div>\n`;
  });
  const warnings = cautions.map(
    ({ code, message }) => html`<p class='caution'><strong>Caution (${code}).</strong> ${printable(message)}</p>\n`,
  );
  const lesser = warnings.splice(MOST_SHOWN);
  if (lesser.length > 0)
    warnings.push(html`<details><summary>${lesserCautions(cautions)}</summary>\n${lesser}</details>\n`);
  const basis = sentences(
    exact === false && SAMPLED,
    shown.some(({ range }) => range) && !notes.includes(RANGE_NOTE) && RANGE_NOTE,
  );
  return html`<section class='decision ${passed === undefined ? '' : passed ? 'passed' : 'failed'}'>
${headline.map((line) => paragraph(line, 'answer'))}${render(opening)}${tiles.length > 0 ? html`<dl>\n${tiles}</dl>\n` : ''}
${render([...notes])}${paragraph(basis, 'note')}</section>
${warnings}${render(details?.({ brief: false }))}`;
}

function paragraph(text: string, kind: string): Markup | undefined {
  return text ? html`<p class='${kind}'>${printable(text)}</p>\n` : undefined;
}

function render(content: Content): Markup | undefined {
  if (!content) return undefined;
  if (typeof content === 'string') return paragraph(content, 'plain');
  if (Array.isArray(content)) {
    const parts = content.map(render);
    return parts.some(Boolean) ? html`${parts}` : undefined;
  }
  const body = 'parts' in content ? render(content.parts) : undefined;
  switch (content.kind) {
    case 'note':
    case 'caution':
      return paragraph(content.text, content.kind);
    case 'entry':
      return render(content.term + content.text);
    case 'section':
      return body && html`<section>\n<h2>${printable(content.heading)}</h2>\n${body}</section>\n`;
    case 'folded':
      return body && html`<details><summary>${printable(content.heading)}</summary>\n${body}</details>\n`;
    case 'grid':
      return body && html`<div class='grid'>\n${body}</div>\n`;
    case 'table':
      return htmlTable(content.rows, content.columns);
    case 'chart':
      return htmlChart(content);
    case 'markup':
      return content.markup;
    case 'curves':
    case 'skyline':
      return undefined;
  }
}
