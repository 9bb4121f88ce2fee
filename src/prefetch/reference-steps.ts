import { grown } from '../support/arrays.js';
import { type EventBatch, isReference, Op } from '../trace/batch.js';
import type { BatchConsumer } from '../trace/trace.js';
import { UserFiles } from './user-files.js';

/** The stream of a step that deletes its file. */
export const DELETED = -1;

/** The latest batch as predictors see it: references in streams, and deletes. It is worked out once for them all. */
export class ReferenceSteps implements BatchConsumer {
  length = 0;
  file = new Int32Array(0);
  stream = new Int32Array(0);
  /** The steps before this one lie in the warm-up. */
  firstCounted = 0;
  /** Per user, the name of each stream's user. */
  readonly users: string[] = [];
  private readonly streams = new Map<number, number>();
  private readonly userFiles = new UserFiles();
  private countFrom = Number.NaN;
  private readonly addDelete = (file: number) => this.add(file, DELETED);

  constructor(
    private readonly perUser: boolean,
    private readonly warmup: number,
  ) {}

  get streamCount(): number {
    return this.perUser ? this.users.length : 1;
  }

  consume(batch: EventBatch): void {
    const { length, time, op, file, user } = batch;
    if (length > 0 && Number.isNaN(this.countFrom)) this.countFrom = time[0] + this.warmup;
    this.length = 0;
    this.firstCounted = 0;
    for (let row = 0; row < length; row++) {
      if (isReference(op[row])) {
        if (this.perUser) this.add(this.userFiles.idOf(user[row], file[row]), this.streamOf(batch, row));
        else this.add(file[row], 0);
      } else if (op[row] === Op.delete) {
        if (this.perUser) this.userFiles.remove(file[row], this.addDelete);
        else this.addDelete(file[row]);
      }
      if (time[row] < this.countFrom) this.firstCounted = this.length;
    }
  }

  private streamOf({ user, labels }: EventBatch, row: number): number {
    let stream = this.streams.get(user[row]);
    if (stream === undefined) {
      stream = this.users.push(labels.text(user[row])) - 1;
      this.streams.set(user[row], stream);
    }
    return stream;
  }

  private add(file: number, stream: number): void {
    const step = this.length++;
    if (step === this.file.length) {
      this.file = grown(this.file, step + 1);
      this.stream = grown(this.stream, step + 1);
    }
    this.file[step] = file;
    this.stream[step] = stream;
  }
}
