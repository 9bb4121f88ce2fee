import type { FittedClass } from '../../model/parts/fitted/schema.js';
import { Op } from '../../trace/batch.js';
import type { Group } from './class-tree.js';
import type { FileLives } from './file-lives.js';
import { fitGaps } from './fit-gaps.js';
import { fitTable, fitTableWithSum } from './fit-table.js';

const SIZE = { knots: 6, tolerance: 0.1 };
const EVENTS = { knots: 6, tolerance: 0.04 };
const SPAN = { knots: 6, tolerance: 0.04 };
const HISTORY = { knots: 5, tolerance: 0.15 };

/** The tables of one group of files, which are all of one kind. */
export function fitClass(lives: FileLives, group: Group, mostPhases: number): FittedClass {
  const { files } = group;
  const { offsets, positions, events } = lives;
  const each = (value: (file: number) => number) => new Float64Array(files.length).map((_, at) => value(files[at]));
  const total = (value: (file: number) => number) => files.reduce((soFar, file) => soFar + value(file), 0);
  const unit = lives.sizeUnit || 1;
  const firstOp = lives.firstOp[files[0]];
  const first = firstOp === Op.present ? 'present' : firstOp === Op.create ? 'create' : undefined;
  const deleted = lives.deleted[files[0]];
  const fewest = Math.min(lives.eventsOf(files[0]), 3);
  const later = total((file) => lives.eventsOf(file) - 1);
  const uses = later - deleted * files.length;
  const overwrites = total((file) => lives.overwrites[file]);
  const spec: FittedClass = {
    files: files.length,
    first,
    deleted: deleted ? true : undefined,
    size: fitTableWithSum(
      each((file) => lives.size[file] / unit),
      SIZE,
    ),
    events: fitTableWithSum(
      each((file) => lives.eventsOf(file)),
      EVENTS,
    ),
    writes: share(
      total((file) => lives.writes[file]),
      uses - overwrites + (first ? 0 : files.length),
    ),
    overwrites: share(overwrites, uses),
    visits: share(
      total((file) => lives.visits[file]),
      later,
    ),
  };
  if (first === 'present') {
    const history = (seconds: Float32Array) => {
      const known = each((file) => Math.max(0, seconds[file])).filter(Number.isFinite);
      return known.length > 0 ? fitTableWithSum(known, HISTORY) : undefined;
    };
    spec.age = history(lives.age);
    spec.idle = history(lives.idle);
  } else {
    const room = (file: number) => Math.max(1, events - 1 - lives.spanOf(file));
    const meanRoom = total(room) / files.length;
    const shape = { knots: 12, tolerance: 0.0002 / Math.sqrt(group.weight), scale: (events * events) / meanRoom };
    spec.start = fitTable(
      each((file) => (lives.startOf(file) / room(file)) * events),
      shape,
    );
  }
  if (fewest > 1)
    spec.span = fitTable(
      each((file) => lives.spanOf(file)),
      SPAN,
    );
  if (fewest > 2) spec.gaps = fitGaps(lives, group, mostPhases);
  if (fewest > 2 && deleted) {
    spec.deleteGap = fitTable(
      each((file) => positions[offsets[file + 1] - 1] - positions[offsets[file + 1] - 2]),
      HISTORY,
    );
  }
  const resizes = total((file) => lives.sizeOffsets[file + 1] - lives.sizeOffsets[file]);
  if (resizes > 0) {
    const atOnce = total((file) => lives.resizedAtOnce[file]);
    const sizes = new Float64Array(resizes);
    let filled = 0;
    for (const file of files)
      for (let at = lives.sizeOffsets[file]; at < lives.sizeOffsets[file + 1]; at++)
        sizes[filled++] = lives.newSizes[at] / unit;
    spec.resizes = [share(atOnce, files.length) ?? 0, share(resizes - atOnce, uses - files.length) ?? 0];
    spec.newSize = fitTableWithSum(sizes, SIZE);
  }
  return JSON.parse(JSON.stringify(spec));
}

/** Undefined for none, so that the field is left out. */
function share(part: number, whole: number): number | undefined {
  return part > 0 ? Number((part / whole).toPrecision(part < 0.9 * whole ? 2 : 3)) : undefined;
}
