/** The drives at work, by the time at which they finish. Of equal times, the drive that began first comes first. */
export class BusyDrives {
  length = 0;
  firstEnd = Infinity;
  /** A binary heap: there are too few drives for a `FileHeap` to pay. */
  private readonly heap: Int32Array;
  private readonly turns: Float64Array;
  private turn = 0;

  /** `ends` has each drive's time, which must not change while it is at work. */
  constructor(private readonly ends: Float64Array) {
    this.heap = new Int32Array(ends.length);
    this.turns = new Float64Array(ends.length);
  }

  add(drive: number): void {
    const { heap, ends } = this;
    this.turns[drive] = this.turn++;
    let hole = this.length++;
    for (; hole > 0 && ends[drive] < ends[heap[(hole - 1) >> 1]]; hole = (hole - 1) >> 1)
      heap[hole] = heap[(hole - 1) >> 1];
    heap[hole] = drive;
    this.firstEnd = ends[heap[0]];
  }

  pop(): number {
    const { heap } = this;
    const first = heap[0];
    const length = --this.length;
    const last = heap[length];
    let hole = 0;
    for (let child = 1; child < length; child = 2 * hole + 1) {
      if (child + 1 < length && this.precedes(heap[child + 1], heap[child])) child++;
      if (this.precedes(last, heap[child])) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    this.firstEnd = length > 0 ? this.ends[heap[0]] : Infinity;
    return first;
  }

  private precedes(drive: number, other: number): boolean {
    const { ends } = this;
    return ends[drive] < ends[other] || (ends[drive] === ends[other] && this.turns[drive] < this.turns[other]);
  }
}
