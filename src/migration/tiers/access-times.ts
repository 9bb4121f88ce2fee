import { ratio } from '../../support/arrays.js';

/** Seconds that a reference waits for its file. A percentile is a time that occurred, at most 0.8% too high. */
export interface AccessTime {
  mean: number;
  p50: number;
  p95: number;
  p99: number;
  p999: number;
  max: number;
}

/** A bucket is a 32-bit float's exponent and the first seven bits of its fraction. */
const BUCKETS = 2 ** 15;
const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

/** A histogram of access times in fixed memory. */
export class AccessTimes {
  private count = 0;
  private total = 0;
  /** The count and the longest time of each bucket, side by side. */
  private readonly buckets = new Float64Array(BUCKETS * 2);

  add(seconds: number): void {
    float[0] = seconds;
    const at = (bits[0] >>> 16) * 2;
    this.buckets[at]++;
    if (seconds > this.buckets[at + 1]) this.buckets[at + 1] = seconds;
    this.count++;
    this.total += seconds;
  }

  summary(): AccessTime {
    const [p50, p95, p99, p999, max] = [500, 950, 990, 999, 1000].map((rank) => this.perMille(rank));
    return { mean: ratio(this.total, this.count), p50, p95, p99, p999, max };
  }

  private perMille(rank: number): number {
    let left = Math.ceil((this.count * rank) / 1000);
    for (let at = 0; ; at += 2) {
      left -= this.buckets[at];
      if (left <= 0) return this.buckets[at + 1];
    }
  }
}
