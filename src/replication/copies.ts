/** Which sites hold an up-to-date secondary copy of each file: one bit a site. */
export class Copies {
  /** How many each site holds now. */
  readonly held: Float64Array;
  private readonly words: number;
  private readonly bits: Int32Array;
  private readonly counts: Int32Array;

  static bytesFor(files: number, sites: number): number {
    return files * (Math.ceil(sites / 32) + 1) * 4;
  }

  constructor(files: number, sites: number) {
    this.held = new Float64Array(sites);
    this.words = Math.ceil(sites / 32);
    this.bits = new Int32Array(files * this.words);
    this.counts = new Int32Array(files);
  }

  count(file: number): number {
    return this.counts[file];
  }

  has(file: number, site: number): boolean {
    return (this.bits[file * this.words + (site >> 5)] & (1 << (site & 31))) !== 0;
  }

  /** The site must not hold one yet. */
  add(file: number, site: number): void {
    this.bits[file * this.words + (site >> 5)] |= 1 << (site & 31);
    this.counts[file]++;
    this.held[site]++;
  }

  /** Makes all the file's copies stale, and passes each one's site to `onStale`. */
  stale(file: number, onStale?: (site: number) => void): void {
    const { bits, counts, words } = this;
    for (let word = 0; counts[file] > 0; word++) {
      for (let left = bits[file * words + word]; left !== 0; left &= left - 1) {
        const site = word * 32 + 31 - Math.clz32(left & -left);
        this.held[site]--;
        counts[file]--;
        onStale?.(site);
      }
      bits[file * words + word] = 0;
    }
  }
}
