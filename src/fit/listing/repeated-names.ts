import { isScanned, type OpenOptions } from '../../snapshot/open-trace.js';
import { InputError } from '../../support/errors.js';
import { isFolder } from '../../support/local-path.js';
import { asSubtask } from '../../support/running-call.js';
import { type EventBatch, Op } from '../../trace/batch.js';
import type { ReadOptions } from '../../trace/readers/options.js';
import { isRegularFile } from '../../trace/readers/raw-chunks.js';
import { readTrace } from '../../trace/readers/read.js';

const MOST_KEPT = 2 ** 14;
/** A few rows twice, as from scans that overlap, change no answer. */
const HARMLESS = 0.02;

/** Two inputs list one site if they share this much of their first names, which are in about the same order. */
const SAME_SITE = { names: 200_000, share: 0.1 };

/** Whether two files are listings of one site at two dates, and not two parts of a listing or anything else. */
export async function listSameFiles(one: string, other: string, options: OpenOptions): Promise<boolean> {
  // A pipe can be read only once.
  if (![one, other].every((path) => path !== '-' && (isRegularFile(path) || isFolder(path)))) return false;
  for (const path of [one, other]) if (await isScanned(path, options, false)) return false;
  const first = await asSubtask(() => firstNames(one, { ...options, listedAt: undefined }));
  if (!first) return false;
  const second = await asSubtask(() => firstNames(other, options));
  // Those of one date show no change. Read together, they count each file once.
  if (!second || first.time === second.time) return false;
  const shared = [...second.hashes].filter((hash) => first.hashes.has(hash)).length;
  return shared > SAME_SITE.share * Math.min(first.hashes.size, second.hashes.size);
}

/** Their hashes, and the listing's date. None for an input with events, or one that cannot be read alone. */
async function firstNames(
  path: string,
  options: ReadOptions,
): Promise<{ hashes: Set<number>; time: number } | undefined> {
  const first = { hashes: new Set<number>(), time: Number.NaN };
  try {
    for await (const { length, op, names, time } of (await readTrace(path, options)).rows()) {
      if (op.subarray(0, length).some((code) => code !== Op.present)) return undefined;
      first.time = time[0];
      for (let row = 0; row < length; row++) first.hashes.add(names.hash(row));
      if (first.hashes.size > SAME_SITE.names) break;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
  return first;
}

/** Notices listings that were taken for the parts of one, from a sample of the names' hashes. */
export class RepeatedNames {
  private readonly counts = new Map<number, number>();
  /** A hash is kept if these bits of it are 0. */
  private mask = 0;

  consume({ length, names }: EventBatch): void {
    for (let row = 0; row < length; row++) {
      const hash = names.hash(row);
      if ((hash & this.mask) === 0) this.counts.set(hash, (this.counts.get(hash) ?? 0) + 1);
    }
    while (this.counts.size > MOST_KEPT) {
      this.mask = this.mask * 2 + 1;
      for (const hash of this.counts.keys()) if ((hash & this.mask) !== 0) this.counts.delete(hash);
    }
  }

  refuseMany(trace: string): void {
    const repeated = [...this.counts.values()].filter((count) => count > 1).length / this.counts.size;
    if (repeated <= HARMLESS) return;
    throw new InputError(
      `${trace} lists about ${Math.round(repeated * 100)}% of its files more than once. Name one listing, and give an earlier one of the same site as --earlier.`,
    );
  }
}
