import { grown } from '../../support/arrays.js';
import type { Policy } from '../policy.js';
import { FirstInFirstOut } from './fifo.js';

export class Clock extends FirstInFirstOut {
  protected visited = new Uint8Array(0);

  override reserve(files: number): void {
    super.reserve(files);
    this.visited = grown(this.visited, files);
  }

  override insert(file: number): void {
    super.insert(file);
    this.visited[file] = 0;
  }

  override hit(file: number): void {
    this.visited[file] = 1;
  }

  override nextVictim(): number {
    const { queue, visited } = this;
    while (visited[queue.oldest]) this.insert(queue.shift());
    return queue.oldest;
  }
}

export const clock: Policy = {
  name: 'clock',
  description: 'As fifo, but a file that was used since its last turn goes round again.',
  source: 'Corbató 1968',
  byEvent: () => new Clock(),
};
