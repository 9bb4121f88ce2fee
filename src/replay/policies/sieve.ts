import type { Policy } from '../policy.js';
import { NO_FILE } from '../structures/file-queue.js';
import { Clock } from './clock.js';

class Sieve extends Clock {
  private hand = NO_FILE;

  override nextVictim(): number {
    const { queue, visited } = this;
    let file = this.hand;
    for (; ; file = queue.newerThan(file)) {
      if (file === NO_FILE) file = queue.oldest;
      if (!visited[file]) break;
      visited[file] = 0;
    }
    this.hand = file;
    return file;
  }

  override remove(file: number): void {
    if (file === this.hand) this.hand = this.queue.newerThan(file);
    super.remove(file);
  }
}

export const sieve: Policy = {
  name: 'sieve',
  description: 'The first unused file met by a hand that sweeps from old to new. Used files keep their place.',
  source: 'Zhang, Yang, Yue, Vigfusson and Rashmi 2024',
  byEvent: () => new Sieve(),
};
