import { firstAbove } from '../../../support/arrays.js';
import { RadixSorter } from '../../../support/radix-sort.js';
import { mix32 } from '../../../support/random.js';
import { mean } from '../../../support/statistics.js';

/** Files whose sizes are within this factor count as alike. */
const SIZE_STEP = Math.SQRT2;
/** So do those whose sizes differ by less than this share of the mean, which changes the bytes read but little. */
const SMALL_DIFFERENCE = 0.25;

/** Some present files, as columns. */
export class FileColumns {
  readonly slots: number[] = [];
  readonly sizes: number[] = [];
  /** The logarithm of how long each had been unused at the start. */
  readonly staleness: number[] = [];

  add(slot: number, size: number, unusedSeconds: number): void {
    this.slots.push(slot);
    this.sizes.push(size);
    this.staleness.push(Math.log1p(unusedSeconds));
  }
}

/**
 * A population that was there from the start cannot grow, so further days or users turn to files of it that were not
 * read so far. Each file in use hands on to an unread one of like size, first to those that had been unused for about
 * as long as the read ones. When no such file is left, its successors take turns.
 */
export class UnreadFiles {
  private readonly read: Uint32Array;
  /** For each file that is read, in a run from `firsts`: its slot, then those of its successors. */
  private readonly turns: Uint32Array;
  private readonly firsts: Uint32Array;
  /** By slot: one more than the slot of the file whose successor it is. Only a sample asks. */
  private heads: Uint32Array | undefined;

  /** The slots of `read` must ascend. */
  constructor(read: FileColumns, unread: FileColumns, key: number) {
    this.read = Uint32Array.from(read.slots);
    const bySize = stacksBySize(unread, mean(read.staleness), key);
    const leeway = SMALL_DIFFERENCE * mean(read.sizes);
    const chains = read.slots.map((slot) => [slot]);
    for (let going = [...chains.keys()]; going.length > 0; ) {
      going = going.filter((index) => {
        const successor = takeNearest(bySize, read.sizes[index], leeway);
        return successor !== undefined && chains[index].push(successor);
      });
    }
    this.turns = Uint32Array.from(chains.flat());
    this.firsts = new Uint32Array(chains.length + 1);
    for (const [index, { length }] of chains.entries()) this.firsts[index + 1] = this.firsts[index] + length;
  }

  /** The slot of the file that this one is read in place of, or else its own. */
  headOf(slot: number): number {
    const { read, turns, firsts } = this;
    if (!this.heads) {
      this.heads = new Uint32Array(turns.reduce((most, own) => Math.max(most, own + 1), 0));
      for (const [index, head] of read.entries())
        for (let turn = firsts[index]; turn < firsts[index + 1]; turn++) this.heads[turns[turn]] = head + 1;
    }
    return this.heads[slot] ? this.heads[slot] - 1 : slot;
  }

  /** The slot of the file that is read in place of this one after `moves` moves. */
  standIn(slot: number, moves: number): number {
    const { read, turns, firsts } = this;
    const index = firstAbove(read, slot) - 1;
    return read[index] === slot ? turns[firsts[index] + (moves % (firsts[index + 1] - firsts[index]))] : slot;
  }
}

function stepOf(size: number): number {
  return Math.floor(Math.log1p(Math.max(0, size)) / Math.log(SIZE_STEP));
}

function takeNearest(bySize: number[][], size: number, leeway: number): number | undefined {
  const own = stepOf(size);
  const [lowest, highest] = [stepOf(size - leeway), stepOf(size + leeway)];
  for (let away = 0; own - away >= lowest || own + away <= highest; away++) {
    if (own + away <= highest && bySize[own + away]?.length) return bySize[own + away].pop();
    if (own - away >= lowest && bySize[own - away]?.length) return bySize[own - away].pop();
  }
  return undefined;
}

/** For each step of size, its slots with the likeliest to be read on top. */
function stacksBySize({ slots, sizes, staleness }: FileColumns, usual: number, key: number): number[][] {
  const tieBreak = (slot: number) => (mix32(slot ^ key) >>> 0) / 2 ** 52;
  const unlikeness = Float64Array.from(
    slots,
    (slot, index) => (Math.abs(staleness[index] - usual) || 0) + tieBreak(slot),
  );
  const stacks: number[][] = [];
  for (const index of new RadixSorter().sort(unlikeness, slots.length).toReversed()) {
    stacks[stepOf(sizes[index])] ??= [];
    stacks[stepOf(sizes[index])].push(slots[index]);
  }
  return stacks;
}
