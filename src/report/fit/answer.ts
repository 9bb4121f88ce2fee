import type { Fidelity } from '../../fit/check.js';
import { formatPercentOff } from '../../support/units.js';
import { formatFigure, formatPoints } from '../analyze/words.js';
import type { Screen } from '../text/screen.js';
import { type Column, type Printable, textTable } from '../text/table.js';

const verdict: Column<{ met: boolean | null }> = {
  title: 'Verdict',
  text: true,
  cell: ({ met }) => (met === null ? 'shown' : met ? 'pass' : 'FAIL'),
  colour: ({ met }) => (met === null ? 2 : met ? 32 : 31),
};

/** How closely a fitted profile follows its trace. The rows are one for each policy and disk. */
export function fidelityReport(fidelity: Fidelity): Printable {
  const rows = fidelity.curves.flatMap(({ policy, capacities, real, synthetic }) =>
    capacities.map((capacity, point) => ({ policy, capacity, real: real[point], synthetic: synthetic[point] })),
  );
  return { json: fidelity, rows, answer: fidelityInWords(fidelity), text: (screen) => fidelityTable(fidelity, screen) };
}

function fidelityInWords({ curves, seeds, passed }: Fidelity): string {
  const basis = seeds.length === 1 ? 'on one seed' : `as means of ${seeds.length} seeds`;
  const verdict = `The fit ${passed ? 'is within' : 'MISSES some of'} its bounds, ${basis}.`;
  if (curves.length === 0) return verdict;
  const worst = Math.max(...curves.map(({ difference }) => difference));
  const sampled = curves.flatMap(({ policy, exact }) => (exact === false ? policy : []));
  const estimates = sampled.length > 0 ? ` Those of ${sampled.join(', ')} are estimated from a sample.` : '';
  return `${verdict} Its miss ratios are within ${formatPoints(worst)} of the trace's, on average over the disk sizes.${estimates}`;
}

function fidelityTable({ curves, figures }: Fidelity, screen: Screen): string {
  const differences = textTable(
    curves,
    [
      { title: 'Policy', text: true, cell: ({ policy }) => policy },
      { title: 'Mean miss-ratio difference', cell: ({ difference }) => difference.toFixed(4) },
      { title: 'Allowed', cell: ({ bound }) => bound.toFixed(3) },
      verdict,
    ],
    screen,
  );
  const counts = textTable(
    figures,
    [
      { title: 'Figure', text: true, cell: ({ label }) => label },
      { title: 'Real', cell: ({ label, real }) => formatFigure(label, real) },
      { title: 'Generated', cell: ({ label, synthetic }) => formatFigure(label, synthetic) },
      { title: 'Off', cell: ({ synthetic, real }) => formatPercentOff(synthetic, real, 1) },
      verdict,
    ],
    screen,
  );
  return `${differences}\n${counts}`;
}
