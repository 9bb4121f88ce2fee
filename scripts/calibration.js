// Fits numeric fields of a shipped profile to its own expected figures, by damped least squares (Levenberg-Marquardt).
// The same seeds are used throughout, so a small change in a field gives a small change in every figure.
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { loadProfile, verify } from '../dist/index.js';
import { withSettings } from '../dist/support/edit-document.js';

/** Fields move on a log scale, by this much when a slope is measured. */
const PROBE = 0.08;
const LONGEST_STEP = 0.5;

/**
 * `fields` are dotted paths of positive numbers, or `{ path, min, max }`. `weightOf(figure)` says how much a figure
 * counts; by default, those marked calibrated count alike. `--write` saves the result into the profile.
 */
export async function calibrate({ name, fields, weightOf = ({ role }) => (role === 'calibrated' ? 1 : 0) }) {
  const { values: flags } = parseArgs({
    options: {
      rounds: { type: 'string', default: '6' },
      seeds: { type: 'string', default: '8' },
      write: { type: 'boolean' },
    },
  });
  const path = new URL(`../profiles/${name}.json`, import.meta.url);
  const document = JSON.parse(readFileSync(path, 'utf8'));
  const limits = fields.map((field) => (typeof field === 'string' ? { path: field } : field));
  const settingsAt = (point) =>
    Object.fromEntries(limits.map((field, index) => [field.path, Number(Math.exp(point[index]).toPrecision(4))]));
  const figures = Object.fromEntries(
    Object.entries(document.expected.figures).filter(([, figure]) => weightOf(figure) > 0),
  );

  const residualsAt = async (point) => {
    const profile = await loadProfile(document, { set: { ...settingsAt(point), 'expected.figures': figures } });
    // Never the seeds that `verify` uses, so its verdict is on traces that the fit has not seen.
    const { results } = await verify(profile, { seed: 'calibration', seeds: Number(flags.seeds) });
    return results
      .filter(({ key }) => key in figures)
      .map((result) => residual(result) * weightOf(figures[result.key]));
  };
  const within = (point) =>
    point.map((value, index) =>
      Math.min(Math.log(limits[index].max ?? Infinity), Math.max(Math.log(limits[index].min ?? 0), value)),
    );

  const start = limits.map((field) => Math.log(field.path.split('.').reduce((node, key) => node[key], document)));
  const best = await minimise(residualsAt, start, within, Number(flags.rounds));
  console.log(settingsAt(best));
  if (flags.write) writeFileSync(path, `${JSON.stringify(withSettings(document, settingsAt(best)), null, 2)}\n`);
}

/** A figure's error in tolerances. */
function residual({ expected, measured, min, max }) {
  if (measured === null) return 100;
  if (expected === null)
    return (10 * Math.max(0, (min ?? -Infinity) - measured, measured - (max ?? Infinity))) / Math.abs(min ?? max);
  return (measured - expected) / (max === null ? 0.2 * expected : max - expected);
}

async function minimise(residualsAt, start, within, rounds) {
  // An error counts for more near its tolerance, so that no figure is given up for the rest.
  const cost = (residuals) => residuals.reduce((total, error) => total + error ** 2 + error ** 4, 0);
  let point = start;
  let residuals = await residualsAt(point);
  let damping = 4;
  console.error(`At the start, the cost is ${cost(residuals).toFixed(3)}.`);
  for (let round = 1; round <= rounds; round++) {
    const slopes = [];
    for (let index = 0; index < point.length; index++) {
      // Slopes are noisy, so rounds take turns to look up and down.
      const wanted = round % 2 ? PROBE : -PROBE;
      const isFree = within(point.with(index, point[index] + wanted))[index] === point[index] + wanted;
      const probe = isFree ? wanted : -wanted;
      const moved = await residualsAt(point.with(index, point[index] + probe));
      slopes.push(moved.map((value, figure) => (value - residuals[figure]) / probe));
    }
    // Slopes are dear, so one set serves for steps until a few in a row fail.
    for (let failures = 0, steps = 0; failures < 5 && steps < 14; steps++) {
      const curved = slopes.map((row) => row.map((slope, figure) => slope * (1 + 6 * residuals[figure] ** 2)));
      const normal = curved.map((row, i) => slopes.map((column, j) => dot(row, column) + (i === j ? damping : 0)));
      const pull = residuals.map((error) => error + 2 * error ** 3);
      const step = solve(
        normal,
        slopes.map((row) => -dot(row, pull)),
      );
      const shrink = Math.min(1, LONGEST_STEP / Math.max(...step.map(Math.abs)));
      const trial = within(point.map((value, index) => value + step[index] * shrink));
      const trialResiduals = await residualsAt(trial);
      // Broyden's update: each step, taken or not, corrects the slopes along its own direction.
      const moved = trial.map((value, index) => value - point[index]);
      for (let figure = 0; figure < residuals.length; figure++) {
        const surprise =
          trialResiduals[figure] -
          residuals[figure] -
          dot(
            slopes.map((row) => row[figure]),
            moved,
          );
        for (const [index, row] of slopes.entries())
          row[figure] += (surprise * moved[index]) / (dot(moved, moved) || 1);
      }
      const isBetter = cost(trialResiduals) < cost(residuals);
      if (isBetter) [point, residuals] = [trial, trialResiduals];
      failures = isBetter ? 0 : failures + 1;
      damping *= isBetter ? 0.4 : 4;
    }
    damping = 2;
    console.error(`After round ${round}, the cost is ${cost(residuals).toFixed(3)}.`);
  }
  return point;
}

function dot(a, b) {
  return a.reduce((total, value, index) => total + value * b[index], 0);
}

/** Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting. */
function solve(matrix, right) {
  let rows = matrix.map((row, index) => [...row, right[index]]);
  for (let pivot = 0; pivot < rows.length; pivot++) {
    const unit = rows[pivot].map((value) => value / rows[pivot][pivot]);
    rows = rows.map((row, index) =>
      index === pivot ? unit : row.map((value, column) => value - row[pivot] * unit[column]),
    );
  }
  return rows.map((row) => row.at(-1));
}
