import { formatPercentOff } from '../../support/units.js';
import type { FigureResult } from '../../verify/verify.js';
import { orDash } from '../analyze/words.js';
import { VERDICTS } from '../verify/answer.js';
import { html, type Markup, paragraph } from './markup.js';
import { table } from './table.js';

type Compared = Pick<FigureResult, 'label' | 'expected' | 'measured' | 'tolerance' | 'verdict'> &
  Partial<Pick<FigureResult, 'reason' | 'role'>>;

/** Values beside those that they are held against, with the reasons why some do not decide. */
export function figureTable(figures: readonly Compared[], titles = ['Expected', 'Measured']): Markup {
  const reasons = [...new Set(figures.flatMap(({ reason }) => reason ?? []))];
  const label = ({ label, reason, role }: Compared) =>
    `${label}${role === 'calibrated' ? '*' : ''}${reason ? ` [${reasons.indexOf(reason) + 1}]` : ''}`;
  const rows = table(figures, [
    { title: 'Figure', text: true, cell: label },
    { title: titles[0], cell: ({ expected }) => orDash(expected) },
    { title: titles[1], cell: ({ measured }) => orDash(measured) },
    { title: 'Off', lesser: 3, cell: ({ measured, expected }) => formatPercentOff(measured, expected) },
    { title: 'Allowed', lesser: 3, cell: ({ tolerance }) => tolerance },
    {
      title: 'Verdict',
      cell: ({ verdict }) => VERDICTS[verdict].word,
      colour: ({ verdict }) => VERDICTS[verdict].colour,
    },
  ]);
  const notes = [
    figures.some(({ role }) => role === 'calibrated')
      ? '* The profile was calibrated to this figure, so it is no prediction.'
      : '',
    ...reasons.map((reason, index) => `[${index + 1}] ${reason}`),
  ];
  return html`${rows}${notes.map((note) => paragraph(note, 'note'))}`;
}
