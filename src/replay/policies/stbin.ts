import { grown } from '../../support/arrays.js';
import type { Access, EventPolicy, Policy } from '../policy.js';
import { NO_FILE } from '../structures/file-queue.js';
import { SizedQueues } from '../structures/sized-queues.js';

/** One for each binary digit of the largest size. */
const BINS = 54;

class SpaceTimeBins implements EventPolicy {
  private readonly bins = new SizedQueues(BINS);
  private lastUse = new Float64Array(0);
  private highestBin = 0;

  constructor(private readonly blockBytes: number) {}

  reserve(files: number): void {
    this.bins.reserve(files);
    this.lastUse = grown(this.lastUse, files);
  }

  insert(file: number, { size, lastUse }: Access): void {
    const blocks = Math.max(1, Math.ceil(size / this.blockBytes));
    const bin = blocks < 2 ** 32 ? 32 - Math.clz32(blocks) : 64 - Math.clz32(blocks / 2 ** 32);
    this.bins.moveTo(bin, file, size);
    this.lastUse[file] = lastUse;
    if (bin > this.highestBin) this.highestBin = bin;
  }

  hit(file: number, access: Access): void {
    this.insert(file, access);
  }

  nextVictim({ time }: Access): number {
    const { bins, lastUse } = this;
    let victim = NO_FILE;
    let greatest = -1;
    for (let bin = this.highestBin; bin > 0; bin--) {
      const file = bins.oldestOf(bin);
      const product = file === NO_FILE ? -1 : (time - lastUse[file]) * bins.sizeOf(file);
      if (product <= greatest) continue;
      greatest = product;
      victim = file;
    }
    return victim;
  }

  evict(access: Access): number {
    const file = this.nextVictim(access);
    this.remove(file);
    return file;
  }

  remove(file: number): void {
    this.bins.remove(file);
  }
}

export const stbin: Policy = {
  name: 'stbin',
  description: 'Of the idlest file in each power-of-two size bin, the one with the greatest idle time × size.',
  source: 'Johnson 1995',
  parameters: { block: { description: 'Bins count blocks of this size.', kind: 'size', default: '1KiB', min: 1 } },
  byEvent: ({ parameters }) => new SpaceTimeBins(parameters.block),
};
