import { grown } from '../../support/arrays.js';
import { RandomStream } from '../../support/random.js';
import type { EventPolicy, Policy } from '../policy.js';

const PURPOSE = 'random policy';

class RandomChoice implements EventPolicy {
  private length = 0;
  private files = new Int32Array(0);
  private placeOf = new Int32Array(0);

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

  evict(): number {
    const file = this.files[this.stream.below(this.length)];
    this.remove(file);
    return file;
  }

  remove(file: number): void {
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
