// What a trace says of the time before its start. A rule that counts from then acts from the first day.
import { type EventBatch, Op } from '../trace/batch.js';
import { Recording } from '../trace/recording.js';
import { type BatchConsumer, feed, type Trace } from '../trace/trace.js';
import { birthOfPresent, lastUseOfPresent } from './engines/engine.js';

/** The greatest age and idle time of the starting files, in seconds. Each is absent unless most of the files have one. */
export type StartingAges = { age?: number; idle?: number };

export class AgeTally implements BatchConsumer {
  firstBirth = Infinity;
  private readonly dated = { age: 0, idle: 0 };
  private readonly greatest = { age: 0, idle: 0 };
  private listed = 0;
  private created = 0;
  private files = 0;

  consume(batch: EventBatch): void {
    const { length, op, time, seen } = batch;
    this.files = batch.fileCount;
    for (let row = 0; row < length; row++) {
      if (op[row] === Op.create) this.created++;
      if (op[row] !== Op.present) continue;
      this.listed++;
      const birth = birthOfPresent(batch, row);
      this.firstBirth = Math.min(this.firstBirth, birth);
      this.note('age', time[row] - birth);
      if (!Number.isNaN(seen[row])) this.note('idle', time[row] - lastUseOfPresent(batch, row));
    }
  }

  private note(kind: keyof StartingAges, seconds: number): void {
    if (seconds > 0) this.dated[kind]++;
    this.greatest[kind] = Math.max(this.greatest[kind], seconds);
  }

  get ages(): StartingAges {
    // A file that is neither listed nor created was there from the start too, at an unknown age.
    const starting = Math.max(this.listed, this.files - this.created);
    const known = (kind: keyof StartingAges) => (this.dated[kind] > starting / 2 ? this.greatest[kind] : undefined);
    return { age: known('age'), idle: known('idle') };
  }
}

/** The same trace, and its ages once it has been gone through. They take no second reading, which a pipe would not allow. */
export function withAges(trace: Trace): [Trace, () => Promise<StartingAges>] {
  let tally = new AgeTally();
  if (trace instanceof Recording) return [trace, () => feed(trace, [tally]).then(() => tally.ages)];
  async function* batches() {
    const own = new AgeTally();
    for await (const batch of trace.batches()) {
      own.consume(batch);
      yield batch;
    }
    tally = own;
  }
  return [{ ...trace, batches }, async () => tally.ages];
}
