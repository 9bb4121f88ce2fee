import type { Access } from '../policy.js';
import { NO_FILE } from './file-queue.js';

/** Tells a recall from the other arrivals: a create, a prefetch, a `present` row or a move down from a higher tier. */
export class LastMiss {
  private file = NO_FILE;
  private position = Number.NaN;

  note(file: number, { position }: Access): void {
    this.file = file;
    this.position = position;
  }

  brings(file: number, { position }: Access): boolean {
    return file === this.file && position === this.position;
  }
}
