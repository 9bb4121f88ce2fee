import { grown } from '../../support/arrays.js';
import { RandomStream } from '../../support/random.js';
import type { Access, EventPolicy, Policy } from '../policy.js';
import { NO_FILE } from '../structures/file-queue.js';

const PURPOSE = 'random policy';

class RandomChoice implements EventPolicy {
  private length = 0;
  private files = new Int32Array(0);
  private placeOf = new Int32Array(0);
  private drawn = NO_FILE;
  private drawnAt = Number.NaN;

  constructor(private readonly stream: RandomStream) {}

  reserve(files: number): void {
    this.files = grown(this.files, files);
    this.placeOf = grown(this.placeOf, files);
  }

  insert(file: number): void {
    this.placeOf[file] = this.length;
    this.files[this.length++] = file;
  }

  hit(): void {}

  /** A draw stands until a file leaves or the event ends, so that one busy file cannot keep all others out. */
  nextVictim({ position }: Access): number {
    if (this.drawn === NO_FILE || this.drawnAt !== position) this.drawn = this.files[this.stream.below(this.length)];
    this.drawnAt = position;
    return this.drawn;
  }

  evict(access: Access): number {
    const file = this.nextVictim(access);
    this.remove(file);
    return file;
  }

  remove(file: number): void {
    this.drawn = NO_FILE;
    const last = this.files[--this.length];
    this.files[this.placeOf[file]] = last;
    this.placeOf[last] = this.placeOf[file];
  }
}

export const random: Policy = {
  name: 'random',
  description: 'Any file, each as likely as the next. The seed fixes the draws.',
  source: 'Stritter 1977, §5.9',
  byEvent: ({ seed }) => new RandomChoice(RandomStream.named(seed, PURPOSE)),
  byDay({ seed }) {
    const root = RandomStream.named(seed, PURPOSE);
    const stream = new RandomStream();
    return { measure: (_file, { nameHash, day }) => stream.branchFrom(root, nameHash, day).next() };
  },
};
