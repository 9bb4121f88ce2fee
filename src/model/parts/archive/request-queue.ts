import { grown } from '../../../support/arrays.js';

/** A request that is yet to be made. Its user, burst and step name its random streams, so it carries none. */
export interface PendingRequest {
  /** In working time. */
  time: number;
  /** Who made the new request that this one is, or repeats, and when. */
  user: number;
  firstTime: number;
  /** Which of that user's bursts, and which request of the burst. */
  burst: number;
  step: number;
  /** 0 for the new request, then 1, 2, … for its repeats. */
  round: number;
}

const [TIME, USER, FIRST_TIME, BURST, STEP, ROUND] = [0, 1, 2, 3, 4, 5];
const FIELDS = 6;

/** Pending requests, the earliest first: a binary heap of records in one array. */
export class RequestQueue {
  private length = 0;
  private records = new Float64Array(0);

  get nextTime(): number {
    return this.length === 0 ? Number.POSITIVE_INFINITY : this.records[TIME];
  }

  add(time: number, user: number, firstTime: number, burst: number, step: number, round: number): void {
    let slot = this.length++;
    this.records = grown(this.records, this.length * FIELDS);
    const { records } = this;
    for (let parent = (slot - 1) >> 1; slot > 0 && records[parent * FIELDS + TIME] > time; parent = (slot - 1) >> 1) {
      this.move(parent, slot);
      slot = parent;
    }
    const at = slot * FIELDS;
    records[at + TIME] = time;
    records[at + USER] = user;
    records[at + FIRST_TIME] = firstTime;
    records[at + BURST] = burst;
    records[at + STEP] = step;
    records[at + ROUND] = round;
  }

  /** Moves the earliest request into `request`. */
  take(request: PendingRequest): void {
    const { records } = this;
    request.time = records[TIME];
    request.user = records[USER];
    request.firstTime = records[FIRST_TIME];
    request.burst = records[BURST];
    request.step = records[STEP];
    request.round = records[ROUND];
    const last = --this.length;
    let slot = 0;
    for (let child = 1; child < last; child = slot * 2 + 1) {
      if (child + 1 < last && records[(child + 1) * FIELDS + TIME] < records[child * FIELDS + TIME]) child++;
      if (records[child * FIELDS + TIME] >= records[last * FIELDS + TIME]) break;
      this.move(child, slot);
      slot = child;
    }
    this.move(last, slot);
  }

  private move(from: number, to: number): void {
    const { records } = this;
    for (let field = 0; field < FIELDS; field++) records[to * FIELDS + field] = records[from * FIELDS + field];
  }
}
