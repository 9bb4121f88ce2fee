import { InputError, quoted } from '../../support/errors.js';
import { formatDuration } from '../../support/units.js';
import { EventBatch, OP_NAMES, Op } from '../batch.js';
import { appendRow, UnsortedRows } from './copy-rows.js';
import { isoDate } from './fields/dates.js';
import { MoveOp, NAME_JOINT } from './fields/operations.js';
import type { Reading } from './read-log.js';
import type { ReadPass } from './read-pass.js';
import { BadRecord, FatalRecord } from './record-faults.js';
import { atLeast } from './requests.js';

const DEFAULT_REORDER_SECONDS = 600;
/** Unless a window is asked for, no more rows than this are held back, however dense the trace. */
const DEFAULT_REORDER_ROWS = 100_000;

/**
 * Takes the records of one input from its format's reader, and gives out batches in time order. Full batches
 * wait here until no late row can belong before their end; those that came in order are never copied.
 */
export class RowSink {
  /** The batch being filled. */
  batch: EventBatch;
  /** The line or record being read, from 1. */
  place = 0;
  readonly name: string;
  readonly path: string;
  readonly reading: Reading;
  private window: number;
  /** The place of each row of `batch`. */
  private readonly places: Float64Array;
  /** An event that is still to be added `repeatsLeft` times. */
  private repeated: EventBatch | undefined;
  private repeatsLeft = 0;
  private readonly maxHeldRows: number;
  private readonly held: EventBatch[] = [];
  private heldRows = 0;
  private readonly spare: EventBatch[] = [];
  private readonly unsorted: UnsortedRows;
  private latest = Number.NEGATIVE_INFINITY;
  private givenOutUntil = Number.NEGATIVE_INFINITY;
  private earliestLate = Number.POSITIVE_INFINITY;
  private hasWarnedOfOrder = false;

  constructor(
    { name, path, format }: { name: string; path: string; format: string },
    private readonly unit: 'line' | 'record',
    readonly pass: ReadPass,
    private readonly batchRows: number,
    reorder: number | undefined,
  ) {
    this.name = name;
    this.path = path;
    this.reading = { format, kind: 'log', first: name, inputs: 1 };
    this.places = new Float64Array(batchRows);
    this.window = reorder ?? DEFAULT_REORDER_SECONDS;
    this.maxHeldRows = reorder === undefined ? DEFAULT_REORDER_ROWS : Number.POSITIVE_INFINITY;
    this.unsorted = new UnsortedRows(pass.labels);
    this.batch = this.emptyBatch();
  }

  /** Whether rows are passed on as they come, for the whole trace to be sorted afterwards. */
  get leavesUnsorted(): boolean {
    return this.window === Number.POSITIVE_INFINITY;
  }

  leaveUnsorted(): void {
    this.window = Number.POSITIVE_INFINITY;
  }

  /** Adds an event and returns its row in `batch`, for the caller to set its name and labels. */
  add(time: number, op: number, size: number): number {
    if (time >= this.latest) this.latest = time;
    else this.admitLate(time);
    const { batch } = this;
    const row = batch.length++;
    batch.time[row] = time;
    batch.op[row] = op;
    batch.size[row] = size;
    this.places[row] = this.place;
    return row;
  }

  /** Takes `count` rows that the caller has written after the batch's last: the next records, or those at `given` places. */
  addWritten(count: number, given?: Float64Array): void {
    const { batch, places, place } = this;
    const { time, length } = batch;
    if (given) places.set(given.subarray(0, count), length);
    else for (let row = 0; row < count; row++) places[length + row] = place + row + 1;
    let { latest } = this;
    for (let row = length; row < length + count; row++) {
      if (time[row] >= latest) latest = time[row];
      else {
        this.latest = latest;
        this.place = places[row];
        this.admitLate(time[row]);
      }
    }
    this.latest = latest;
    batch.length += count;
    if (count > 0) this.place = places[batch.length - 1];
  }

  /** Adds the last event, with its name and labels, `count` times more. */
  repeatLast(count: number): void {
    this.repeated ??= new EventBatch(this.pass.labels, 1);
    this.repeated.clear();
    appendRow(this.repeated, this.batch, this.batch.length - 1);
    this.repeatsLeft = count;
    this.addRepeats();
  }

  /** Starts a new batch, and gives out those whose turn has come. Call it when `batch` is full, and at the end. */
  *flush(isEnd = false): Iterable<EventBatch> {
    do {
      yield* this.giveOut(isEnd);
      this.addRepeats();
    } while (this.batch.isFull);
  }

  private addRepeats(): void {
    const { batch, repeated } = this;
    for (; repeated && this.repeatsLeft > 0 && !batch.isFull; this.repeatsLeft--) {
      if (repeated.time[0] < this.latest) this.admitLate(repeated.time[0]);
      this.places[batch.length] = this.place;
      appendRow(batch, repeated, 0);
    }
  }

  private *giveOut(isEnd: boolean): Iterable<EventBatch> {
    this.hold(this.batch);
    while (this.held.length > 0) {
      const oldest = this.held[0];
      const until = oldest.time[oldest.length - 1];
      const mayWait = until > this.latest - this.window && this.heldRows - oldest.length < this.maxHeldRows;
      if (mayWait && !isEnd && !this.leavesUnsorted) break;
      this.held.shift();
      this.heldRows -= oldest.length;
      this.givenOutUntil = until;
      yield oldest;
      this.spare.push(oldest);
    }
    this.batch = this.emptyBatch();
  }

  where(place = this.place): string {
    return `${this.name}, ${this.unit} ${place}`;
  }

  leaveOut(reason: string): void {
    this.pass.log.leaveOut(reason, () => this.where());
  }

  /** Counts a bad record if those are to be skipped. Any other fault is thrown, with its place. */
  reject(error: unknown): void {
    if (error instanceof FatalRecord) throw new InputError(`${this.where()}: ${error.message}`);
    if (!(error instanceof BadRecord)) throw error;
    const fault = `${this.where()}: ${error.message}`;
    if (!this.pass.options.skipBadLines) throw new InputError(`${fault} (--skip-bad-lines leaves such records out.)`);
    this.pass.log.leaveOut(`bad ${this.unit}`, () => fault);
  }

  private admitLate(time: number): void {
    if (this.leavesUnsorted) return;
    const isBeyondWindow = time < this.latest - this.window;
    if (isBeyondWindow || time < this.givenOutUntil) {
      const limit = isBeyondWindow ? formatDuration(this.window) : `${this.maxHeldRows.toLocaleString('en')} events`;
      throw new InputError(
        `${this.where()}: the trace is not sorted by time: ${time} comes after ${this.latest}, more than ${limit} late. ` +
          'Sort it with "filetide convert", or give --reorder a longer duration or "all".',
      );
    }
    if (!this.hasWarnedOfOrder) this.pass.log.warn(this.where(), 'time steps back; such events were put in order.');
    this.hasWarnedOfOrder = true;
    this.earliestLate = Math.min(this.earliestLate, time);
  }

  private hold(batch: EventBatch): void {
    if (batch.length === 0) return;
    const { reading, places } = this;
    if (reading.columns) reading.firstEvent ??= eventInWords(batch);
    const { held, unsorted, earliestLate } = this;
    const isSorted = !this.leavesUnsorted && earliestLate === Number.POSITIVE_INFINITY;
    if (reading.kind === 'log')
      this.pass.log.extremes.consume(batch, isSorted, (row) => this.where.bind(this, places[row]));
    held.push(batch);
    this.heldRows += batch.length;
    if (earliestLate === Number.POSITIVE_INFINITY) return;
    const disturbed = held.findIndex((rows) => rows === batch || rows.time[rows.length - 1] > earliestLate);
    for (const rows of held.splice(disturbed)) {
      unsorted.add(rows);
      this.spare.push(rows);
    }
    for (const rows of unsorted.drain(() => this.emptyBatch())) held.push(rows);
    this.earliestLate = Number.POSITIVE_INFINITY;
  }

  private emptyBatch(): EventBatch {
    const batch = this.spare.pop() ?? new EventBatch(this.pass.labels, this.batchRows);
    batch.clear();
    return batch;
  }
}

/** A batch's first row, whose size may not yet be settled, and which in a listing has no time yet. */
function eventInWords({ time, op, names, size, born, seen, user, labels }: EventBatch): string {
  const dated = (words: string, seconds: number) => (Number.isFinite(seconds) ? [`${words} ${isoDate(seconds)}`] : []);
  const [name] = op[0] === MoveOp.rename ? names.text(0).split(NAME_JOINT) : [names.text(0)];
  return [
    `${OP_NAMES[op[0]] ?? (op[0] === MoveOp.rename ? 'rename' : 'delete')} of ${quoted(name)}`,
    ...dated('at', time[0]),
    ...(op[0] === Op.delete || op[0] >= MoveOp.rename || !Number.isInteger(size[0])
      ? []
      : [size[0] < 0 ? `at least ${atLeast(size[0])} B` : `${size[0]} B`]),
    ...(op[0] === Op.present ? [...dated('born', born[0]), ...dated('seen', seen[0])] : []),
    ...(labels.text(user[0]) === '' ? [] : [`user ${quoted(labels.text(user[0]))}`]),
  ].join(', ');
}
