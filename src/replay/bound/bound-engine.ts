import { firstAbove, grown } from '../../support/arrays.js';
import { WARM_ROWS, warm } from '../../support/warm.js';
import { type EventBatch, isReference, Op } from '../../trace/batch.js';
import { sizeOfOne } from '../../trace/sampling/weights.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import type { Engine } from '../engines/engine.js';
import { Tally } from '../engines/tally.js';
import { CostHistogram } from './cost-histogram.js';

const NOT_LIVE = -1;

/**
 * PFOO-L (Berger, Beckmann and Harchol-Balter 2018). For a reference to hit, its file must have stayed on the disk
 * since its last row, which costs its size × the references in between. A disk can spend only its capacity × all
 * references, so no policy has more hits than the cheapest that this buys. Only counted references pass the time.
 */
export class BoundEngine implements Engine {
  /** For each file, its size and the count of references after its last row, side by side. */
  private files = new Float64Array(0);
  /** By the first of the capacities that can hold the file. */
  private readonly costs: (CostHistogram | undefined)[];
  /** No earlier capacity holds a file whose size has so many leading zeros. */
  private readonly firstFor: Int32Array;
  private readonly counted = new Tally(0);

  /** `capacities` ascend. */
  constructor(
    private readonly capacities: readonly number[],
    private readonly period: CountedPeriod,
  ) {
    this.costs = capacities.map(() => undefined);
    this.firstFor = new Int32Array(33).map((_, zeros) => firstAbove(capacities, Math.floor(2 ** (31 - zeros)) - 1));
  }

  consume({ length, time, op, file, size, weight, fileCount }: EventBatch): void {
    this.files = grown(this.files, fileCount * 2, NOT_LIVE);
    const { files, counted } = this;
    const { start } = this.period;
    for (let row = 0; row < length; row++) {
      if (row % WARM_ROWS === 0) warm(files, file, row, Math.min(row + WARM_ROWS, length), 2);
      const at = file[row] * 2;
      if (isReference(op[row]) && time[row] >= start) {
        counted.references += weight[row];
        counted.bytesReferenced += size[row];
        if (files[at] === NOT_LIVE) counted.coldMisses += weight[row];
        else this.addInterval(files[at], counted.references - files[at + 1], weight[row]);
      }
      // Of two `present` rows for one file in a run, a replay may keep either, so the smaller size is the safe one.
      const isListedAgain = op[row] === Op.present && files[at] !== NOT_LIVE && files[at + 1] === counted.references;
      if (isListedAgain) files[at] = Math.min(files[at], size[row]);
      else files[at] = op[row] === Op.delete ? NOT_LIVE : size[row];
      files[at + 1] = counted.references;
    }
  }

  /** The fewest misses say nothing of the least traffic, so those fields have no value. */
  finish(): Tally[] {
    const { counted } = this;
    const noTraffic = { bytesRecalled: Number.NaN, bytesMigrated: Number.NaN, bytesWrittenBack: Number.NaN };
    const fitting = new CostHistogram();
    return this.capacities.map((capacity, disk) => {
      const costs = this.costs[disk];
      if (costs) fitting.addAll(costs);
      const misses = counted.references - fitting.mostWithin(capacity * counted.references);
      return { ...counted, capacity, misses, ...noTraffic, bound: true };
    });
  }

  private addInterval(room: number, references: number, weight: number): void {
    const size = sizeOfOne(room, weight);
    const { capacities, costs } = this;
    let disk = size < 2 ** 32 ? this.firstFor[Math.clz32(size)] : 0;
    while (disk < capacities.length && capacities[disk] < size) disk++;
    if (disk === capacities.length) return;
    costs[disk] ??= new CostHistogram();
    costs[disk]?.add(size * references, weight);
  }
}
