import type { Fidelity } from '../../fit/check.js';
import { BYTES, type SizeUnit, unitFor } from '../../support/size-unit.js';
import { formatPercentOff, formatShare } from '../../support/units.js';
import { type Column, type Content, type Printable, table } from '../answer.js';
import { figureTable } from '../verify/answer.js';
import { formatFigure, formatPoints, formatRatio, ifInFiles, listed, onSeeds } from '../words.js';

const verdict: Column<{ met: boolean | null }> = {
  title: 'Verdict',
  text: true,
  cell: ({ met }) => (met === null ? 'shown' : met ? 'pass' : 'FAIL'),
  tone: ({ met }) => (met === null ? 'quiet' : met ? 'good' : 'bad'),
};

/** How closely a fitted profile follows its trace. The rows are one for each policy and disk. */
export function fitAnswer(fidelity: Fidelity): Printable {
  const rows = fidelity.curves.flatMap(({ policy, capacities, real, synthetic }) =>
    capacities.map((capacity, point) => ({ policy, capacity, real: real[point], synthetic: synthetic[point] })),
  );
  const figures = fidelity.curves.map(({ policy, difference, bound }) => ({
    label: `Miss ratio under ${policy} is off by`,
    value: formatPoints(difference),
    detail: `Allowed: ${formatPoints(bound)}`,
  }));
  const details = () => [differenceTable(fidelity), countTable(fidelity), structureTable(fidelity)];
  return {
    json: fidelity,
    rows,
    headline: [fidelityInWords(fidelity), ...ifInFiles(fittedUnit(fidelity))],
    passed: fidelity.passed,
    figures,
    details,
  };
}

function fidelityInWords({ curves, structure, seeds, passed }: Fidelity): string {
  const verdict = `The fit ${passed ? 'is within' : 'MISSES some of'} its bounds, ${onSeeds(seeds)}.`;
  if (curves.length === 0) return verdict;
  const worst = Math.max(...curves.map(({ difference }) => difference));
  const sampled = curves.flatMap(({ policy, exact }) => (exact === false ? policy : []));
  const estimates = sampled.length > 0 ? ` Those of ${sampled.join(', ')} are estimated from a sample.` : '';
  const unlike = structure.flatMap(({ verdict, label }) => (verdict === 'fail' ? `"${label}"` : []));
  const differs = unlike.length > 0 ? ` It differs from the trace in ${listed(unlike)}.` : '';
  return `${verdict} Its miss ratios are within ${formatPoints(worst)} of the trace's, on average over the disk sizes.${estimates}${differs}`;
}

export function differenceTable({ curves }: Fidelity): Content {
  return table(curves, [
    { title: 'Policy', text: true, cell: ({ policy }) => policy },
    { title: 'Mean miss-ratio difference', cell: ({ difference }) => formatRatio(difference) },
    { title: 'Allowed', cell: ({ bound }) => bound.toFixed(3) },
    verdict,
  ]);
}

export function countTable(fidelity: Fidelity): Content {
  const figures = fidelity.figures.filter(({ label }) => fittedUnit(fidelity) === BYTES || !/bytes/i.test(label));
  return table(figures, [
    { title: 'Figure', text: true, cell: ({ label }) => label },
    { title: 'Real', cell: ({ label, real }) => formatFigure(label, real) },
    { title: 'Generated', cell: ({ label, synthetic }) => formatFigure(label, synthetic) },
    { title: 'Off', cell: ({ synthetic, real }) => formatPercentOff(synthetic, real) },
    { title: 'Allowed', lesser: 3, cell: ({ within }) => (within === null ? '' : formatShare(within)) },
    verdict,
  ]);
}

export function structureTable({ structure }: Pick<Fidelity, 'structure'>): Content {
  return figureTable(structure, true, ['Structure', 'Real', 'Generated']);
}

export function fittedUnit({ figures }: Fidelity): SizeUnit {
  const real = (wanted: string) => figures.find(({ label }) => label === wanted)?.real ?? 0;
  return unitFor(real('Files'), real('Distinct bytes'));
}
