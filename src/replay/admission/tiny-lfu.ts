import type { Access } from '../policy.js';
import { NO_FILE } from '../structures/file-queue.js';
import { FrequencySketch } from '../structures/frequency-sketch.js';
import type { Admission, Arrival } from './admission.js';

/** Einziger, Friedman and Manes 2017: a recall stays only if it was used more often lately than its first victim. */
export class TinyLfu extends FrequencySketch implements Admission {
  usedAgain(file: number): void {
    this.count(file);
  }

  holding(files: number): void {
    this.filesOnDisk = files;
  }

  admits(file: number, _access: Access, arrival: Arrival): boolean {
    const victim = arrival.isRecall ? arrival.victim() : NO_FILE;
    return victim === NO_FILE || this.favours(file, victim);
  }
}
