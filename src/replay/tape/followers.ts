import { grown } from '../../support/arrays.js';
import { addLatency, type LatencyHistogram, percentile } from '../../support/latency-histogram.js';
import { SECONDS_PER_DAY } from '../../support/time.js';

/** A recall that takes longer than this has failed any target already. */
const LONGEST_GAP = 3 * SECONDS_PER_DAY;
const STEPS_PER_OCTAVE = 4;
const RECALL_TIMES = 200;

/** The references of a sample that come soon after a recall of their file, and so may have to wait for it. */
export class Followers {
  private recalledAt = new Float64Array(0);
  /** By the time since the recall: how many there are, and the sum of the times that they would take anyway. */
  private readonly steps = new Map<number, { count: number; seconds: number }>();

  reserve(files: number): void {
    this.recalledAt = grown(this.recalledAt, files, -Infinity);
  }

  /** -Infinity for a file whose contents have ended. */
  noteRecall(file: number, time: number): void {
    this.recalledAt[file] = time;
  }

  /** Takes `count` references that would take `seconds` each, if they are followers. */
  takes(file: number, seconds: number, now: number, count: number): boolean {
    const gap = now - this.recalledAt[file];
    if (!(gap < LONGEST_GAP)) return false;
    const step = Math.round(STEPS_PER_OCTAVE * Math.log2(1 + gap));
    const own = this.steps.get(step) ?? { count: 0, seconds: 0 };
    own.count += count;
    own.seconds += count * seconds;
    this.steps.set(step, own);
    return true;
  }

  /** Adds their waits, where any of `recallTimes` may be that of the recall before them. Gives how many waited. */
  addWaits(waits: LatencyHistogram, recallTimes: LatencyHistogram): number {
    const times = Array.from({ length: RECALL_TIMES }, (_, at) =>
      percentile(recallTimes, (100 * (at + 0.5)) / RECALL_TIMES),
    );
    let waiting = 0;
    for (const [step, { count, seconds }] of this.steps) {
      const gap = 2 ** (step / STEPS_PER_OCTAVE) - 1;
      for (const time of times) {
        addLatency(waits, Math.max(seconds / count, time - gap), count / RECALL_TIMES);
        if (time > gap) waiting += count / RECALL_TIMES;
      }
    }
    return waiting;
  }
}
