import { formatNumber, formatPercentOff, formatShare } from '../../support/units.js';
import { countVerdicts, type FigureResult, type Verification } from '../../verify/verify.js';
import { type Column, type Content, note, type Printable, type Tone, table } from '../answer.js';
import { withRangeColumns } from '../csv.js';
import { rangeColumn } from '../ranges.js';
import { formatFigure, onSeeds, sentences } from '../words.js';
import { mainFigures, whatIsLeftOut } from './main-figures.js';

const VERDICTS: Record<FigureResult['verdict'], { word: string; tone: Tone }> = {
  pass: { word: 'pass', tone: 'good' },
  fail: { word: 'FAIL', tone: 'bad' },
  shown: { word: 'shown', tone: 'quiet' },
  'not-applicable': { word: 'n/a', tone: 'quiet' },
  'not-tested': { word: 'not tested', tone: 'unsure' },
};

const valueCell = (label: string, value: number | null) => (value === null ? '' : formatFigure(label, value));

/** The verdict, and how much it leaves out. */
export function verificationSummary({ profile, seeds, share: part, passed, results }: Verification): string {
  const { pass, fail, 'not-tested': notTested, 'not-applicable': notApplying } = countVerdicts(results);
  const basis = seeds.length === 0 ? 'on the given trace' : onSeeds(seeds);
  const tested = pass + fail;
  const share = `${tested === 0 ? 'none' : `only ${tested}`} of its ${tested + notTested} deciding figures`;
  if (!passed && fail === 0) return `${profile} is NOT VERIFIED: ${share} had enough data to be tested, ${basis}.`;
  return sentences(
    `${profile} ${passed ? 'passes' : 'FAILS'}: ${pass} of ${tested} deciding figures are met, ${basis}.`,
    part !== undefined && `They were measured on ${formatShare(part)} of each user's files, and scaled up.`,
    results.some(({ exact }) => exact === false) && 'Those that need a replay are estimated from a sample.',
    notTested > 0 && `${notTested} more had too little data to be tested.`,
    notApplying > 0 && `${notApplying} ${notApplying === 1 ? 'does' : 'do'} not apply at this scale.`,
    passed && notTested + notApplying > 2 * tested && 'So this run shows little.',
  );
}

export function verificationAnswer(verification: Verification): Printable {
  const { results, passed } = verification;
  const { pass, fail } = countVerdicts(results);
  return {
    json: verification,
    rows: results.map(withRangeColumns),
    headline: [verificationSummary(verification)],
    passed,
    figures: [
      { label: 'Figures met', value: String(pass) },
      { label: 'Not met', value: String(fail) },
      { label: 'Shown, but not judged', value: String(results.length - pass - fail) },
    ],
    details({ brief }) {
      const shown = brief ? mainFigures(results) : results;
      const isCut = shown.length < results.length;
      return [...figureTable(shown, isCut), isCut && whatIsLeftOut(results, shown)];
    },
  };
}

/** With the reasons why some figures do not decide. */
export function figureTable(
  results: readonly FigureResult[],
  isCut = false,
  [figure, expected, measured] = ['Figure', 'Expected', 'Measured'],
): Content[] {
  const reasons = [...new Set(results.flatMap(({ reason }) => reason ?? []))];
  const verdict = (result: FigureResult) => {
    const outcome = result.verdict === 'shown' && result.met !== null ? (result.met ? ', met' : ', not met') : '';
    return `${VERDICTS[result.verdict].word}${outcome}${result.reason ? ` [${reasons.indexOf(result.reason) + 1}]` : ''}`;
  };
  const columns: Column<FigureResult>[] = [
    { title: figure, text: true, cell: (result) => result.label },
    { title: expected, cell: (result) => valueCell(result.label, result.expected) },
    { title: measured, cell: (result) => valueCell(result.label, result.measured) },
    ...rangeColumn(results, 'measured', formatNumber, 1),
    {
      title: 'Spread',
      lesser: 1,
      cell: ({ label, spread }) => (spread === null ? '' : `±${formatFigure(label, Number(spread.toPrecision(2)))}`),
    },
    {
      title: 'Off',
      cell: ({ measured, expected }) => (Number(expected) < 0 ? '' : formatPercentOff(measured, expected)),
    },
    { title: 'Allowed', cell: (result) => result.tolerance },
    { title: 'Source', text: true, lesser: 2, cell: (result) => result.source },
    { title: 'Role', text: true, lesser: 2, cell: (result) => result.role },
    { title: 'Verdict', text: true, cell: verdict, tone: (result) => VERDICTS[result.verdict].tone },
  ];
  const kept = columns.filter(({ lesser }) => !(isCut && lesser));
  return [table(results, kept), reasons.map((reason, index) => note(`[${index + 1}] ${reason}`))];
}
