import { raiseCaution } from '../../support/running-call.js';
import { Op } from '../../trace/batch.js';
import type { Trace } from '../../trace/trace.js';
import { withSlashes } from '../../trace/windows-paths.js';
import { folderEnd, latin1, rootLength } from './path-parts.js';

/** Each kept folder costs a profile some hundreds of bytes or more. */
export const MOST_KEPT = 500;
/** When so many are being counted, the lesser half is forgotten. */
const MOST_COUNTED = 200_000;

interface Counted {
  level: number;
  rows: number;
  bytes: number;
}

/** The paths of the folders in the top `levels`, each with its last slash. Of too many: the highest, and then the largest. */
export async function largestFolders(trace: Trace, levels: number): Promise<Set<string>> {
  let counted = new Map<string, Counted>();
  const all = { rows: 0, bytes: 0 };
  const weightOf = ({ rows, bytes }: Counted) => rows / all.rows + (bytes / all.bytes || 0);
  const first = (count: number) =>
    [...counted].sort(([, a], [, b]) => a.level - b.level || weightOf(b) - weightOf(a)).slice(0, count);
  for await (const { length, names, size, op } of trace.rows()) {
    for (let row = 0; row < length; row++) {
      if (!names.isText[row] || op[row] === Op.delete) continue;
      const { bytes, low, high } = withSlashes(names, row);
      const path = latin1(bytes, low[row], folderEnd(bytes, low[row], low[row] + high[row]));
      all.rows++;
      all.bytes += size[row];
      for (let level = 1, end = path.indexOf('/', rootLength(path)) + 1; level <= levels && end > 0; level++) {
        const folder = path.slice(0, end);
        const own = counted.get(folder) ?? { level, rows: 0, bytes: 0 };
        if (own.rows++ === 0) counted.set(folder, own);
        own.bytes += size[row];
        end = path.indexOf('/', end) + 1;
      }
    }
    if (counted.size > MOST_COUNTED) counted = new Map(first(MOST_COUNTED / 2));
  }
  const kept = first(MOST_KEPT + 1);
  if (kept.length > MOST_KEPT)
    raiseCaution({ kind: 'too-many-folders', kept: MOST_KEPT, level: kept[MOST_KEPT][1].level });
  return new Set(kept.slice(0, MOST_KEPT).map(([path]) => path));
}
