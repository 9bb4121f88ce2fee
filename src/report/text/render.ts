import { type Caution, lesserCautions, MOST_SHOWN } from '../../support/caution.js';
import { printable } from '../../support/printable.js';
import type { Answer, Content } from '../answer.js';
import { listed } from '../words.js';
import { barColumns, missRatioChart, skyline } from './chart.js';
import { BOLD, DIM, PIPE, type Screen, styled, wrapped } from './screen.js';
import { textTable } from './table.js';

/** The headline, then the cautions, then the details and the notes, wrapped to the screen. */
export function inWords(
  { headline = [], cautions = [], details, notes = [] }: Answer,
  given = PIPE,
  onlyGravest = false,
): string {
  const leftOut = new Set<string>();
  const screen = { ...given, leftOut };
  const [warnings, body] = [cautionLines(cautions, onlyGravest), [...(details?.(screen) ?? []), [...notes]]];
  const text = apart(headline.length > 0 ? [[...headline], warnings, ...body] : [...body, warnings], screen);
  const more = styled(`--all also shows ${listed([...leftOut])}.`, DIM, screen);
  return wrapped(leftOut.size > 0 ? `${text}\n${more}\n` : text, screen);
}

function cautionLines(cautions: readonly Caution[], onlyGravest: boolean): string[] {
  if (!onlyGravest || cautions.length <= MOST_SHOWN) return cautions.map(cautionLine);
  return [...cautions.slice(0, MOST_SHOWN).map(cautionLine), `--all also shows ${lesserCautions(cautions)}.`];
}

export function cautionLine({ code, message }: Caution): string {
  return `Caution (${code}): ${message}`;
}

function apart(parts: readonly Content[], screen: Screen): string {
  return parts
    .map((part) => render(part, screen))
    .filter(Boolean)
    .join('\n');
}

function render(content: Content, screen: Screen): string {
  if (!content) return '';
  if (typeof content === 'string') return `${printable(content)}\n`;
  if (Array.isArray(content)) return content.map((part) => render(part, screen)).join('');
  switch (content.kind) {
    case 'note':
    case 'caution':
      return render(content.text, screen);
    case 'entry':
      return `${styled(printable(content.term), BOLD, screen)}${printable(content.text)}\n`;
    case 'section':
    case 'folded': {
      const body = apart(content.parts, screen);
      return body && render(content.heading, screen) + body;
    }
    case 'grid':
      return render(content.parts, screen);
    case 'table':
      return textTable(content.rows, [...content.columns, ...barColumns(content, screen)], screen);
    case 'curves':
      return missRatioChart(content, screen);
    case 'skyline':
      return skyline(content, screen);
    case 'chart':
    case 'markup':
      return '';
  }
}
