import { printable } from '../../support/printable.js';
import { formatNumber, formatPercentOff } from '../../support/units.js';
import { countVerdicts, type FigureResult, type Verification } from '../../verify/verify.js';
import { formatFigure } from '../analyze/words.js';
import { rangeColumn, withRangeColumns } from '../ranges.js';
import type { Screen } from '../text/screen.js';
import { type Column, type Printable, textTable } from '../text/table.js';
import { mainFigures, whatIsLeftOut } from './main-figures.js';

export const VERDICTS = {
  pass: { word: 'pass', colour: 32 },
  fail: { word: 'FAIL', colour: 31 },
  shown: { word: 'shown', colour: 2 },
  'not-applicable': { word: 'n/a', colour: 2 },
  'not-tested': { word: 'not tested', colour: 33 },
};

const valueCell = (label: string, value: number | null) => (value === null ? '' : formatFigure(label, value));

/** The verdict, and how much it leaves out. */
export function verificationSummary({ profile, seeds, share: part, passed, results }: Verification): string {
  const { pass, fail, 'not-tested': notTested, 'not-applicable': notApplying } = countVerdicts(results);
  const basis =
    seeds.length === 0
      ? 'on the given trace'
      : seeds.length === 1
        ? 'on one seed'
        : `as means of ${seeds.length} seeds`;
  const tested = pass + fail;
  const share = `${tested === 0 ? 'none' : `only ${tested}`} of its ${tested + notTested} deciding figures`;
  if (!passed && fail === 0) return `${profile} is NOT VERIFIED: ${share} had enough data to be tested, ${basis}.`;
  return [
    `${profile} ${passed ? 'passes' : 'FAILS'}: ${pass} of ${tested} deciding figures are met, ${basis}.`,
    part && `They were measured on ${formatNumber(part * 100)}% of each user's files, and scaled up.`,
    results.some(({ exact }) => exact === false) && 'Those that need a replay are estimated from a sample.',
    notTested > 0 && `${notTested} more had too little data to be tested.`,
    notApplying > 0 && `${notApplying} ${notApplying === 1 ? 'does' : 'do'} not apply at this scale.`,
    passed && notTested + notApplying > 2 * tested && 'So this run shows little.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function verificationReport(verification: Verification): Printable {
  const { results } = verification;
  return {
    json: verification,
    rows: results.map(withRangeColumns),
    answer: printable(verificationSummary(verification)),
    text(screen) {
      const shown = screen.brief ? mainFigures(results) : results;
      const isCut = shown.length < results.length;
      return figureTable(shown, screen, isCut) + (isCut ? `\n${whatIsLeftOut(results, shown)}\n` : '');
    },
  };
}

function figureTable(results: readonly FigureResult[], screen: Screen, isCut: boolean): string {
  const reasons = [...new Set(results.flatMap(({ reason }) => reason ?? []))];
  const verdict = (result: FigureResult) => {
    const outcome = result.verdict === 'shown' && result.met !== null ? (result.met ? ', met' : ', not met') : '';
    return `${VERDICTS[result.verdict].word}${outcome}${result.reason ? ` [${reasons.indexOf(result.reason) + 1}]` : ''}`;
  };
  const columns: Column<FigureResult>[] = [
    { title: 'Figure', text: true, cell: (result) => result.label },
    { title: 'Expected', cell: (result) => valueCell(result.label, result.expected) },
    { title: 'Measured', cell: (result) => valueCell(result.label, result.measured) },
    ...rangeColumn(results, 'measured', formatNumber, 1),
    {
      title: 'Spread',
      lesser: 1,
      cell: ({ label, spread }) => (spread === null ? '' : `±${formatFigure(label, Number(spread.toPrecision(2)))}`),
    },
    { title: 'Off', cell: ({ measured, expected }) => formatPercentOff(measured, expected) },
    { title: 'Allowed', cell: (result) => result.tolerance },
    { title: 'Source', text: true, lesser: 2, cell: (result) => result.source },
    { title: 'Role', text: true, lesser: 2, cell: (result) => result.role },
    { title: 'Verdict', text: true, cell: verdict, colour: (result) => VERDICTS[result.verdict].colour },
  ];
  const notes = reasons.map((reason, index) => `[${index + 1}] ${printable(reason)}\n`).join('');
  const kept = columns.filter(({ lesser }) => !(isCut && lesser));
  return textTable(results, kept, screen) + (notes && `\n${notes}`);
}
