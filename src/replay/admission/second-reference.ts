import { grown } from '../../support/arrays.js';
import type { Access } from '../policy.js';
import type { Admission, Arrival } from './admission.js';

/** Keeps out the files that are wanted only once: a recall stays only if the file was also used a short while before. */
export class SecondReference implements Admission {
  private lastUse = new Float64Array(0);
  /** The time between the latest use of any file and that file's use before it; NaN for a first use. */
  private gap = Number.NaN;

  constructor(private readonly seconds: number) {}

  reserve(files: number): void {
    this.lastUse = grown(this.lastUse, files);
  }

  begin(file: number, { lastUse }: Access): void {
    this.gap = Number.NaN;
    this.lastUse[file] = lastUse;
  }

  usedAgain(file: number, { time }: Access): void {
    this.gap = time - this.lastUse[file];
    this.lastUse[file] = time;
  }

  admits(_file: number, _access: Access, { isRecall }: Arrival): boolean {
    return !isRecall || this.gap <= this.seconds;
  }
}
