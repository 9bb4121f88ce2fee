// Fits numeric fields of a shipped profile to those of its expected figures that are marked calibrated. The result
// follows from the stated start, the seeds and those figures alone, so a rerun gives the shipped values.
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { loadProfile } from '../dist/index.js';
import { withSettings } from '../dist/support/edit-document.js';
import { mean } from '../dist/support/statistics.js';
import { mapInParallel } from '../dist/support/thread-team.js';
import { measureSeed } from '../dist/verify/measure-trace.js';
import { search } from './calibration-search.js';

const DIGITS = 4;
/** An error below this share of its tolerance is about the seeds' noise. It counts by its square, a larger by its size. */
const NOISE = 0.1;
/** Past this share of its tolerance an error costs steeply, so that no deciding figure fails on other seeds. */
const WALL = 0.7;
/** The tolerance of a figure that states none. */
const LOOSE = 0.2;

/** Never the seeds that `verify` uses, so its verdict is on traces that the fit has not seen. */
export const seeds = (first, last) => Array.from({ length: last - first + 1 }, (_, n) => `calibration-${first + n}`);

/**
 * `fields` gives each dotted path its starting value, or `{ start, min, max }`. `weightOf(figure)` says how much a
 * figure counts, `aims` gives a value and tolerance to figures that state only a bound, and `stages` are `search`'s.
 */
export async function calibrate(document, { fields, weightOf, aims = {}, stages }, { cache, onStep } = {}) {
  const ranges = Object.values(fields).map((field) => (typeof field === 'number' ? { start: field } : field));
  const settingsAt = (point) =>
    Object.fromEntries(Object.keys(fields).map((path, at) => [path, Number(Math.exp(point[at]).toPrecision(DIGITS))]));
  const targets = Object.entries(document.expected.figures)
    .filter(([, { role }]) => role === 'calibrated')
    .map(([key, figure]) => ({ key, ...figure, ...aims[key], weight: weightOf(figure) }))
    .filter(({ value }) => value !== undefined);
  const requests = targets.map((figure) => ({ measure: figure.measure, with: figure.with ?? {} }));
  const measureAll = remembering(cache);
  const { point, figures } = await search({
    start: ranges.map(({ start }) => Math.log(start)),
    limits: ranges.map(({ min = 0, max = Infinity }) => ({ min: Math.log(min), max: Math.log(max) })),
    stages,
    onStep,
    costOf: (logs) => targets.reduce((sum, target, at) => sum + costOf(target, Math.exp(logs[at])), 0),
    async measure(points, seeds) {
      const profiles = await Promise.all(
        points.map((at) => loadProfile(document, { set: { ...settingsAt(at), expected: null } })),
      );
      const runs = await measureAll(profiles.flatMap((profile) => seeds.map((seed) => ({ profile, seed, requests }))));
      return points.map(() => {
        const own = runs.splice(0, seeds.length);
        return targets.map((_, at) => Math.log(mean(own.map((run) => run[at]))));
      });
    },
  });
  const foreseen = targets.map(({ key, value }, at) => ({ key, value, foreseen: Math.exp(figures[at]) }));
  return { settings: settingsAt(point), foreseen };
}

function costOf({ value, within = LOOSE, plusMinus = value * within, weight, shownOnly }, measured) {
  const error = (measured - value) / plusMinus;
  const square = (x) => x * x;
  return (
    weight * (Math.sqrt(square(error) + square(NOISE)) - NOISE) + (shownOnly ? 0 : square(square(square(error / WALL))))
  );
}

/** Measures seeds, but not those whose figures are in the file at `path`. A stopped run then goes on where it was. */
function remembering(path) {
  const lines = path && existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
  const known = new Map(lines.map((line) => JSON.parse(line)));
  const keyOf = (task) => createHash('sha256').update(JSON.stringify(task)).digest('hex');
  return async (tasks) => {
    const unknown = tasks.filter((task) => !known.has(keyOf(task)));
    const runs = await mapInParallel({ module: 'verify/measure-trace.js', run: measureSeed }, unknown);
    for (const [index, task] of unknown.entries()) {
      known.set(
        keyOf(task),
        runs[index].map(({ value }) => value),
      );
      if (path) appendFileSync(path, `${JSON.stringify([keyOf(task), known.get(keyOf(task))])}\n`);
    }
    return tasks.map((task) => known.get(keyOf(task)));
  };
}

/** The command line of a calibration. Without `--write`, it exits with 1 if the shipped values are not its result. */
export async function calibrateShipped(name, plan) {
  const { values: flags } = parseArgs({ options: { write: { type: 'boolean' }, cache: { type: 'string' } } });
  const path = new URL(`../profiles/${name}.json`, import.meta.url);
  const document = JSON.parse(readFileSync(path, 'utf8'));
  const { settings, foreseen } = await calibrate(document, plan, {
    cache: flags.cache,
    onStep: ({ stage, step, cost }) =>
      console.error(`Stage ${stage + 1}, step ${step + 1}: from a cost of ${cost.toFixed(3)}`),
  });
  console.table(foreseen);
  console.table(settings);
  const result = withSettings(document, settings);
  if (flags.write) return writeFileSync(path, `${JSON.stringify(result, null, 2)}\n`);
  const isShipped = JSON.stringify(result) === JSON.stringify(document);
  console.log(`${name} ${isShipped ? 'has these values.' : 'has other values. --write saves these.'}`);
  process.exitCode = isShipped ? 0 : 1;
}
