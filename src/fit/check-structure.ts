import type { Figure } from '../model/expected-schema.js';
import type { Recording } from '../trace/recording.js';
import { workOn } from '../trace/threads/recording-threads.js';
import type { FigureResult } from '../verify/judge.js';
import type { Reading } from '../verify/measures/reading.js';
import { readStructure, type StructureFigure, structureFiguresOf } from '../verify/structure-figures.js';
import { twoDigits } from './round-sizes.js';

const MODULE = 'fit/check-structure.js';
const ASIDE = { kind: 'structure', asksForMore: true };
/** One large file can make most of these, so more digits would tell its size more closely than the profile does. */
const OF_BYTES = ['gcs-bill', 'sent-share'];

/** Measures the real trace, beside whatever else is being done with it. */
export function structureTargetsOf(real: Recording): Promise<StructureFigure[]> {
  return workOn(real, { module: MODULE, run: measureReal }, undefined, ASIDE);
}

export async function measureReal(_task: undefined, real: Recording): Promise<StructureFigure[]> {
  return structureFiguresOf(real);
}

/** It takes several replays of hierarchies. Done here, they would keep this thread from handing out the curves' replays. */
export function readStructureAside(trace: Recording, figures: StructureFigure[]): Promise<Reading[]> {
  return workOn(trace, { module: MODULE, run: measureOwn }, figures, { ...ASIDE, replays: 20 });
}

export async function measureOwn(figures: StructureFigure[], trace: Recording): Promise<Reading[]> {
  return readStructure(trace, figures);
}

/** A figure as the profile keeps it. */
export function storedStructure(figure: StructureFigure): Figure {
  return OF_BYTES.includes(figure.measure) ? { ...figure, value: twoDigits(figure.value) } : figure;
}

/** The measures by which a fit shows that it has each kind of structure that questions depend on. */
const SHOWN_BY = [
  ['successors', ['next-as-last-time', 'prefetch-saving']],
  ['groups', ['lto9-mounts']],
  ['partial-reads', ['sent-share', 'gcs-bill']],
] as const;

export function missedStructure(results: readonly FigureResult[]): (typeof SHOWN_BY)[number][0][] {
  const fails = (wanted: string) => results.some(({ measure, verdict }) => measure === wanted && verdict === 'fail');
  return SHOWN_BY.flatMap(([kind, measures]) => (measures.some(fails) ? kind : []));
}
