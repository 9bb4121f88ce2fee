import { grown } from '../../support/arrays.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { EventBatch, LABEL_COLUMNS, Op } from '../../trace/batch.js';
import { FileIds } from '../../trace/file-ids.js';
import { NO_LABEL } from '../../trace/labels.js';
import { appendRow } from '../../trace/readers/copy-rows.js';
import { drained } from './drained.js';

/** A file's record. DUE is when it expires, or EXPIRED once it has. */
const [IS_KNOWN, DUE, SIZE, WEIGHT, NAME_LOW, NAME_HIGH, USER] = [0, 1, 2, 3, 4, 5, 6];
const FIELDS = 7;
const EXPIRED = -1;

/** Deletes each file at one age, and leaves out what would have happened to it afterwards. */
export class Retention {
  private readonly ids = new FileIds();
  private records = new Float64Array(0);
  /** The files in the order in which they expire, and when. An entry is stale if its file's record says otherwise. */
  private files: number[] = [];
  private dues: number[] = [];
  private first = 0;
  private isSorted = false;

  /** `end` is the time at which the trace ends. */
  constructor(
    private readonly days: number,
    private readonly end: number,
  ) {}

  *apply(batches: Iterable<EventBatch>): Iterable<EventBatch> {
    let out: EventBatch | undefined;
    for (const batch of batches) {
      out ??= new EventBatch(batch.labels);
      this.ids.assign(batch);
      this.records = grown(this.records, batch.fileCount * FIELDS);
      for (let row = 0; row < batch.length; row++) {
        if (batch.op[row] !== Op.present) yield* this.expireBy(batch.time[row], out);
        if (this.follow(batch, row)) appendRow(out, batch, row);
        if (out.isFull) yield* drained(out);
      }
    }
    if (!out) return;
    yield* this.expireBy(this.end, out);
    yield out;
  }

  /** Takes in one row, and says whether it is still to happen. */
  private follow(batch: EventBatch, row: number): boolean {
    const { records } = this;
    const [op, time, at] = [batch.op[row], batch.time[row], batch.file[row] * FIELDS];
    if (op === Op.create || !records[at + IS_KNOWN]) {
      const born = op === Op.present && batch.born[row] < time ? batch.born[row] : time;
      const due = Math.max(time, born + this.days * SECONDS_PER_DAY);
      records.set([1, due, 0, batch.weight[row], batch.names.low[row], batch.names.high[row], batch.user[row]], at);
      this.files.push(batch.file[row]);
      this.dues.push(due);
    }
    const isLive = records[at + DUE] !== EXPIRED;
    records[at + SIZE] = batch.size[row];
    if (op === Op.delete) records.set([0, EXPIRED], at);
    return isLive;
  }

  private *expireBy(time: number, out: EventBatch): Iterable<EventBatch> {
    if (!this.isSorted) this.sortStartingFiles();
    const { records, files, dues } = this;
    for (; dues[this.first] <= time; this.first++) {
      const at = files[this.first] * FIELDS;
      if (records[at + DUE] !== dues[this.first]) continue;
      const row = out.length++;
      out.time[row] = records[at + DUE];
      out.op[row] = Op.delete;
      out.names.setWords(row, records[at + NAME_LOW], records[at + NAME_HIGH]);
      out.size[row] = records[at + SIZE];
      out.weight[row] = records[at + WEIGHT];
      for (const column of LABEL_COLUMNS) out[column][row] = column === 'user' ? records[at + USER] : NO_LABEL;
      records[at + DUE] = EXPIRED;
      if (out.isFull) yield* drained(out);
    }
    if (this.first <= files.length / 2) return;
    [this.files, this.dues, this.first] = [files.slice(this.first), dues.slice(this.first), 0];
  }

  /** All later files come in order of age. */
  private sortStartingFiles(): void {
    const { files, dues } = this;
    const order = [...files.keys()].sort((a, b) => dues[a] - dues[b]);
    [this.files, this.dues] = [order.map((at) => files[at]), order.map((at) => dues[at])];
    this.isSorted = true;
  }
}
