import { grown } from '../../support/arrays.js';
import { FileHeap } from '../structures/file-heap.js';
import { NO_FILE } from '../structures/file-queue.js';

/**
 * Alarms for the files that a rule may move. A reference only puts a move off, so it leaves the alarm alone, and
 * whoever takes an alarm checks whether the move is still due.
 */
export class RuleClock {
  /** When the alarm that `take` last gave went off. */
  time = Number.NaN;
  private readonly heap = new FileHeap();
  private alarm = new Float64Array(0);
  private alarms = 0;
  /** No alarm is earlier than this. */
  private soonest = Infinity;

  reserve(files: number): void {
    this.alarm = grown(this.alarm, files, Infinity);
    this.heap.reserve(files);
  }

  /** Sets the file's alarm for `time`, unless it has an earlier one. */
  wakeBy(file: number, time: number): void {
    if (time >= this.alarm[file]) return;
    this.cancel(file);
    this.heap.add(file, time);
    this.alarm[file] = time;
    this.alarms++;
    if (time < this.soonest) this.soonest = time;
  }

  cancel(file: number): void {
    if (this.alarm[file] === Infinity) return;
    this.heap.remove(file);
    this.alarm[file] = Infinity;
    this.alarms--;
  }

  /** The file with the earliest alarm before `end`, or `NO_FILE`. */
  take(end: number): number {
    if (this.soonest >= end || this.alarms === 0) return NO_FILE;
    const file = this.heap.pop();
    this.soonest = this.alarm[file];
    if (this.soonest >= end) {
      this.heap.add(file, this.soonest);
      return NO_FILE;
    }
    this.time = this.soonest;
    this.alarm[file] = Infinity;
    this.alarms--;
    return file;
  }
}
