import { grown } from '../support/arrays.js';
import { RadixSorter } from '../support/radix-sort.js';
import {
  BATCH_ROWS,
  type EventBatch,
  LABEL_COLUMNS,
  type LabelColumn,
  Op,
  type OptionalColumn,
} from '../trace/batch.js';
import { NO_LABEL } from '../trace/labels.js';

/** Generated events in any order, until they are sorted into batches. Times are milliseconds from the start. */
export class EventBuffer {
  length = 0;
  time = new Float64Array(0);
  op = new Uint8Array(0);
  name = new Float64Array(0);
  size = new Float64Array(0);
  /** Set these on a `present` row. */
  born = new Float64Array(0);
  seen = new Float64Array(0);
  /** Only the columns that the trace has are allocated. */
  readonly labels: Record<LabelColumn, Int32Array> = {
    user: new Int32Array(0),
    site: new Int32Array(0),
    request: new Int32Array(0),
    volume: new Int32Array(0),
    class: new Int32Array(0),
  };
  private readonly labelColumns: LabelColumn[];
  private readonly sorter = new RadixSorter();

  constructor(
    columns: ReadonlySet<OptionalColumn>,
    private readonly startMs: number,
  ) {
    this.labelColumns = LABEL_COLUMNS.filter((column) => columns.has(column));
  }

  /** While it starts a user, a part yields whenever this holds, so that a large population streams. */
  get fillsBatch(): boolean {
    return this.length >= BATCH_ROWS;
  }

  /** Adds an event and returns its row, for the caller to set further columns. `name` is a whole number to 2^53. */
  add(time: number, op: Op, name: number, size: number, user: number): number {
    const row = this.length++;
    if (row === this.time.length) this.grow();
    this.time[row] = time;
    this.op[row] = op;
    this.name[row] = name;
    this.size[row] = size;
    this.labels.user[row] = user;
    return row;
  }

  /**
   * Empties the buffer into `batch`, yielding each time it is full. The order is by time, user, name, then as added.
   * Shards hold ranges of users, so a stable merge of them by time gives this same order.
   */
  *drainInto(batch: EventBatch): Iterable<EventBatch> {
    const order = this.sorted();
    for (let done = 0; done < order.length; ) {
      const rows = order.subarray(done, done + batch.capacity - batch.length);
      this.copyRows(rows, batch);
      done += rows.length;
      if (!batch.isFull) continue;
      yield batch;
      batch.clear();
    }
    for (const column of this.labelColumns) this.labels[column].fill(NO_LABEL, 0, this.length);
    this.length = 0;
  }

  private sorted(): Uint32Array {
    const { time, name } = this;
    const { user } = this.labels;
    const order = this.sorter.sort(time, this.length);
    const byOwner = (a: number, b: number) => user[a] - user[b] || name[a] - name[b] || a - b;
    for (let first = 0, end = 1; first < order.length; first = end++) {
      while (end < order.length && time[order[end]] === time[order[first]]) end++;
      // Rows at time 0 are the starting population, which is added user by user.
      if (end - first > 1 && time[order[first]] > 0) order.subarray(first, end).sort(byOwner);
    }
    return order;
  }

  private copyRows(rows: Uint32Array, batch: EventBatch): void {
    const { time, op, name, size, startMs } = this;
    const first = batch.length;
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      const to = first + index;
      batch.time[to] = (startMs + time[row]) / 1000;
      batch.op[to] = op[row];
      batch.names.setNumber(to, name[row]);
      batch.size[to] = size[row];
      if (op[row] !== Op.present) continue;
      batch.born[to] = (startMs + this.born[row]) / 1000;
      batch.seen[to] = (startMs + this.seen[row]) / 1000;
    }
    for (const column of this.labelColumns) {
      const source = this.labels[column];
      const target = batch[column];
      for (let index = 0; index < rows.length; index++) target[first + index] = source[rows[index]];
    }
    batch.length += rows.length;
  }

  private grow(): void {
    const rows = Math.max(BATCH_ROWS, this.length);
    this.time = grown(this.time, rows);
    this.op = grown(this.op, rows);
    this.name = grown(this.name, rows);
    this.size = grown(this.size, rows);
    this.born = grown(this.born, rows, Number.NaN);
    this.seen = grown(this.seen, rows, Number.NaN);
    for (const column of this.labelColumns) this.labels[column] = grown(this.labels[column], rows, NO_LABEL);
  }
}
