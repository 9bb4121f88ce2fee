import { phaseOf } from '../../model/parts/fitted/class-model.js';
import type { Group } from './class-tree.js';
import type { FileLives } from './file-lives.js';
import { fitTableWithSum } from './fit-table.js';

/** A table pools at least this many gaps, so that the phases never spell out one file's events. */
const LEAST_POOL = 8;
/** With fewer gaps than this in each of a file's phases, phases are used only if the files agree on them. */
const FEW_GAPS = 4;
const AGREEMENT = 0.6;
/** Phases whose mean gaps differ by less than this share are not worth their room. */
const LEAST_DIFFERENCE = 0.25;

/** The gaps between the events of a group's files, in as many phases of their lives as really differ. */
export function fitGaps(lives: FileLives, { files, weight }: Group, mostPhases: number): number[][] {
  const gapsOf = (file: number) => lives.eventsOf(file) - 1 - lives.deleted[file];
  const fewest = files.reduce((least, file) => Math.min(least, gapsOf(file)), Number.POSITIVE_INFINITY);
  const total = files.reduce((soFar, file) => soFar + gapsOf(file), 0);
  const inPhases = (phases: number) => {
    const samples = Array.from({ length: phases }, () => new Float64Array(Math.ceil(total / phases) + files.length));
    const filled = new Uint32Array(phases);
    for (const file of files) {
      for (let index = 0, gaps = gapsOf(file), at = lives.offsets[file]; index < gaps; index++, at++) {
        const phase = phaseOf(index, gaps, phases);
        samples[phase][filled[phase]++] = lives.positions[at + 1] - lives.positions[at];
      }
    }
    return samples.map((sample, phase) => sample.subarray(0, filled[phase]));
  };
  const most = Math.max(1, Math.min(mostPhases, fewest, Math.floor(total / LEAST_POOL)));
  const roomy = Math.min(most, Math.floor(fewest / FEW_GAPS));
  let samples = inPhases(most);
  if (most > roomy && explainedByPhase(samples) < AGREEMENT) samples = inPhases(Math.max(1, roomy));
  if (samples.length > 1 && !differ(samples)) samples = inPhases(1);
  const tolerance = 0.006 / Math.sqrt(weight / samples.length);
  return samples.map((sample) => fitTableWithSum(sample, { knots: 14, tolerance: Math.min(tolerance, 0.2) }));
}

/** The share of the variance of the gaps' logarithms that lies between the phases. */
function explainedByPhase(samples: Float64Array[]): number {
  let [count, total, squares, between] = [0, 0, 0, 0];
  for (const sample of samples) {
    let own = 0;
    for (const gap of sample) {
      own += Math.log1p(gap);
      squares += Math.log1p(gap) ** 2;
    }
    count += sample.length;
    total += own;
    between += (own * own) / sample.length;
  }
  const centre = (total * total) / count;
  return squares - centre > 1e-9 ? (between - centre) / (squares - centre) : 0;
}

function differ(samples: Float64Array[]): boolean {
  const means = samples.map((sample) => sample.reduce((soFar, gap) => soFar + gap, 0) / sample.length);
  return Math.max(...means) > (1 + LEAST_DIFFERENCE) * Math.min(...means);
}
