import type { NumberArray } from '../../../support/arrays.js';
import { LABEL_COLUMNS } from '../../batch.js';
import type { RecordReader } from '../fields/record-reader.js';
import type { TimeReader } from '../fields/times.js';
import { WordTable } from '../fields/word-table.js';
import { BadRecord } from '../record-faults.js';
import type { RowSink } from '../row-sink.js';
import type { KernelUser, LineKernel } from './line-kernel.js';

const SPACE = 0x20;
const NO_OP = -1;
const MAX_REASONS = 1000;

/** What is done with a cell, as in the kernel's `Kind`. The label columns follow, in their order. */
const [UNUSED, TIME, OP, FILE, SIZE, MUST_BE_EMPTY, SENT, LABEL] = [0, 1, 2, 3, 4, 5, 6, 7];

let tables = 0;

/**
 * The fast way through delimited text: one pass in WebAssembly over lines as programs write them. It stops at any line
 * that is otherwise and leaves that to the general reader, whose result it must never differ from.
 */
export class PlainLines implements KernelUser {
  private readonly number = ++tables;
  /** Why a record is left out, for each op code below `NO_OP`. */
  private readonly reasons: string[] = [];
  /** A line may end after this cell. */
  private readonly lastNeeded: number;
  private readonly times: TimeReader;
  private readonly kinds: Uint8Array;
  private readonly ops: WordTable<number>;
  private readonly labels: WordTable<number>;

  constructor(
    private readonly kernel: LineKernel,
    private readonly delimiter: number,
    width: number,
    { map, times, operationOf }: RecordReader,
    private readonly sink: RowSink,
  ) {
    const { labels } = sink.pass;
    this.times = times.time;
    this.kinds = new Uint8Array(width).fill(UNUSED);
    // Setting index -1, for a column that the table lacks, does nothing.
    for (const [role, kind] of [
      ['time', TIME],
      ['op', OP],
      ['file', FILE],
      ['size', SIZE],
      ['born', MUST_BE_EMPTY],
      ['seen', MUST_BE_EMPTY],
      ['parts', MUST_BE_EMPTY],
      ['sent', SENT],
    ] as const) {
      this.kinds[map[role]] = kind;
    }
    for (const [index, column] of LABEL_COLUMNS.entries()) this.kinds[map[column]] = LABEL + index;
    this.lastNeeded = delimiter === SPACE ? this.kinds.findLastIndex((kind) => kind !== UNUSED) : width - 1;
    this.labels = new WordTable((word) => labels.code(word));
    this.ops = new WordTable((word) => {
      try {
        const op = operationOf(word);
        if (typeof op === 'number') return op;
        return this.reasons.length < MAX_REASONS ? NO_OP - this.reasons.push(op) : NO_OP;
      } catch (error) {
        if (error instanceof BadRecord) return NO_OP;
        throw error;
      }
    });
  }

  /** Reads lines from `from` until the batch is full or one is not plain, and returns where the next starts. */
  read(block: Buffer, from: number): number {
    const { kernel, kinds, sink } = this;
    const { batch } = sink;
    const { exports, progress, columns } = kernel;
    if (kernel.user !== this) {
      kernel.user = this;
      kernel.kinds.set(kinds);
      exports.begin(this.number, this.delimiter, kinds.length, this.lastNeeded, this.times.shift, this.times.least);
    }
    let next = from;
    while (next < block.length && !batch.isFull) {
      kernel.show(block, next);
      const { start, end } = kernel;
      const { place } = sink;
      const most = Math.min(batch.capacity - batch.length, columns.time.length);
      const rows = exports.read(next - start, end - start, most, place, sink.pass.standIns.size);
      if (rows > 0) this.takeRows(rows);
      sink.place = place + progress[1];
      next = start + progress[0];
      if (progress[1] === 0 || (rows < most && next < end)) break;
    }
    return next;
  }

  meaningOf(isLabel: number, start: number, end: number): number {
    return (isLabel ? this.labels : this.ops).meaning(this.kernel.text, start, end);
  }

  leaveOut(op: number, place: number): void {
    this.sink.place = place;
    this.sink.leaveOut(this.reasons[NO_OP - 1 - op]);
  }

  private takeRows(rows: number): void {
    const { columns, text } = this.kernel;
    const { batch } = this.sink;
    const { names, length: first } = batch;
    copy(columns.time, batch.time, first, rows);
    copy(columns.size, batch.size, first, rows);
    copy(columns.op, batch.op, first, rows);
    const { isText, low, high } = columns;
    copy(isText, names.isText, first, rows);
    copy(low, names.low, first, rows);
    copy(high, names.high, first, rows);
    for (let row = 0; row < rows; row++) if (isText[row]) names.setBytes(first + row, text.bytes, low[row], high[row]);
    for (const kind of this.kinds) {
      if (kind >= LABEL) copy(columns.labels[kind - LABEL], batch[LABEL_COLUMNS[kind - LABEL]], first, rows);
      else if (kind === SENT) copy(columns.sent, batch.sent, first, rows);
      else if (kind === MUST_BE_EMPTY)
        for (const empty of [batch.born, batch.seen, batch.parts]) empty.fill(Number.NaN, first, first + rows);
    }
    this.sink.addWritten(rows, columns.place);
  }
}

function copy(from: NumberArray, to: NumberArray, first: number, rows: number): void {
  to.set(from.subarray(0, rows), first);
}
