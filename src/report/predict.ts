import { bestM, type PredictionResult } from '../prefetch/predict.js';
import { PREDICTORS } from '../prefetch/predictors/index.js';
import type { PredictionScore } from '../prefetch/scorer.js';
import { formatNumber, formatShare } from '../support/units.js';
import { type Column, type Printable, table } from './answer.js';
import { methodList } from './lists.js';
import { formatRatio, least } from './words.js';

const ALPHAS = [0, 0.5, 1];

const SCORE_COLUMNS: Column<PredictionScore>[] = [
  { title: 'References', lesser: 3, cell: (score) => formatNumber(score.references) },
  { title: 'Correct', lesser: 1, cell: (score) => formatNumber(score.correct) },
  { title: 'Incorrect', lesser: 1, cell: (score) => formatNumber(score.incorrect) },
  { title: 'Correct per reference', cell: (score) => formatRatio(score.successPerReference) },
  { title: 'Correct per guess', cell: (score) => formatRatio(score.successPerPrediction) },
  { title: 'α = 0', lesser: 2, cell: (score) => formatRatio(score.effectiveRate0) },
  { title: 'α = 0.5', cell: (score) => formatRatio(score.effectiveRateHalf) },
  { title: 'α = 1', cell: (score) => formatRatio(score.effectiveRate1) },
];

const PREDICTOR_COLUMN: Column<Pick<PredictionResult, 'name' | 'parameters'>> = {
  title: 'Predictor',
  text: true,
  cell: ({ name, parameters }) => [name, ...Object.entries(parameters).map((entry) => entry.join('='))].join(':'),
};

function headlineOf(results: readonly PredictionResult[]): string {
  if (results[0].references === 0) return 'There is no read or write to predict.';
  const best = least(results, ({ effectiveRateHalf }) => -effectiveRateHalf);
  if (!(best.effectiveRateHalf > 0)) {
    const most = least(results, ({ correct }) => -correct);
    return (
      `No predictor gains here if a wrong guess costs half of what a right one saves (α = 0.5). ` +
      `At best, ${PREDICTOR_COLUMN.cell(most)} foresees ${formatShare(most.successPerReference)} of the references.`
    );
  }
  return (
    `${PREDICTOR_COLUMN.cell(best)} foresees ${formatShare(best.successPerReference)} of ${formatNumber(best.references)} references, ` +
    `and ${formatShare(best.successPerPrediction)} of its guesses are right.` +
    (results.length > 1 ? ' It does best if a wrong guess costs half of what a right one saves (α = 0.5).' : '')
  );
}

/** A row for each predictor, or with `eachUser` for each predictor and user. A sweep ends with its best m. */
export function predictionAnswer(results: readonly PredictionResult[], eachUser: boolean): Printable {
  const totals = results.map(({ users, ...total }) => total);
  const best = [...new Set(results.map(({ name }) => name))].flatMap((name) => {
    const own = results.filter((result) => result.name === name && 'm' in result.parameters);
    return own.length > 1 ? ALPHAS.map((alpha) => ({ predictor: name, alpha, m: bestM(own, alpha) })) : [];
  });
  const bestLines = [...new Set(best.map(({ predictor }) => predictor))].map((name) => {
    const choices = best.filter(({ predictor }) => predictor === name).map(({ alpha, m }) => `${m} at α = ${alpha}`);
    return `The best m for ${name} is ${choices.join(', ')}.`;
  });
  const userRows = (eachUser ? results : []).flatMap(({ predictor, name, parameters, users = [] }) =>
    users.map((score) => ({ predictor, ...score, name, parameters })),
  );
  const userColumn: Column<{ user: string }> = { title: 'User', text: true, cell: ({ user }) => user || '(none)' };
  return {
    json: { results: eachUser ? results : totals, ...(best.length > 0 && { best }) },
    rows: eachUser ? userRows : totals,
    headline: [headlineOf(results)],
    details: () => [
      table(userRows, [PREDICTOR_COLUMN, userColumn, ...SCORE_COLUMNS]),
      table(totals, [PREDICTOR_COLUMN, ...SCORE_COLUMNS]),
      bestLines,
    ],
  };
}

export function predictorList(): Printable {
  return methodList('predictors', PREDICTORS);
}
