/** Counts the reads that a tier with no queue begins while it is still serving another. */
export class Overlaps {
  count = 0;
  private busyUntil = -Infinity;

  /** In a sample, a read keeps the tier busy for all those that it stands for, which gives about the same share. */
  add(now: number, seconds: number, counts: boolean, weight = 1): void {
    if (counts && now < this.busyUntil) this.count += weight;
    this.busyUntil = Math.max(this.busyUntil, now + seconds * weight);
  }
}
