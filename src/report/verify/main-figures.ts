// Which of a verification's figures a terminal shows, so that the verdict stays on the screen.
import type { FigureResult } from '../../verify/verify.js';

const MOST_ROWS = 18;

/** How much of its tolerance a figure uses up, or how near it comes to its one bound. */
function strain({ verdict, measured, expected, min, max }: FigureResult): number {
  if (verdict === 'fail') return Number.MAX_VALUE;
  if (measured === null || verdict === 'not-tested') return -1;
  if (min === null || max === null) return (max === null ? Number(min) / measured : measured / max) || 0;
  return Math.abs(measured - (expected ?? (min + max) / 2)) / ((max - min) / 2) || 0;
}

/** All that fail, and then the deciding figures that come nearest to it, one of each series. They keep their order. */
export function mainFigures(results: readonly FigureResult[]): readonly FigureResult[] {
  const applying = results.filter(({ verdict }) => verdict !== 'not-applicable');
  if (applying.length <= MOST_ROWS) return applying;
  const series = ({ label }: FigureResult) => label.replace(/\d[\d,.]*/g, '');
  // Such a label refers to the row above it.
  const follows = ({ label }: FigureResult) => label.startsWith('Their ');
  const fails = ({ verdict }: FigureResult) => verdict === 'fail';
  const deciding = results
    .filter((result) => fails(result) || (['pass', 'not-tested'].includes(result.verdict) && !follows(result)))
    .sort((a, b) => strain(b) - strain(a));
  const kept = deciding
    .filter((result) => fails(result) || deciding.find((other) => series(other) === series(result)) === result)
    .filter((result, place) => fails(result) || place < MOST_ROWS);
  return results.flatMap((result, at) => {
    if (!kept.includes(result)) return [];
    const subject = follows(result) && results.slice(0, at).findLast((other) => !follows(other));
    return subject ? { ...result, label: `${subject.label}: t${result.label.slice(1)}` } : result;
  });
}

export function whatIsLeftOut(results: readonly FigureResult[], shown: readonly FigureResult[]): string {
  if (results.every((result) => result.verdict === 'not-applicable' || shown.includes(result)))
    return '--all also shows the figures that do not apply, and why.';
  const undeciding = results.filter(({ verdict }) => verdict === 'shown');
  const farOff = undeciding.filter(
    ({ met, measured, expected }) =>
      met === false || (met === null && measured !== null && expected && Math.abs(measured / expected - 1) > 0.2),
  );
  const others =
    undeciding.length > 0
      ? `, with ${undeciding.length} that do not decide the verdict${farOff.length > 0 ? ` (${farOff.length} of them far off)` : ''}`
      : '';
  const which = shown.some(({ verdict }) => verdict === 'fail')
    ? 'that fail or come nearest to it'
    : 'nearest to failing';
  return `These are the figures of each kind ${which}. --all shows all ${results.length}${others}.`;
}
