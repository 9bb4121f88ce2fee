import { ownWasm } from '../../../support/wasm.js';
import { LABEL_COLUMNS } from '../../batch.js';
import { Cells, MAX_CELLS } from '../fields/cells.js';
import { POWERS_OF_TEN } from '../fields/numbers.js';
import { endOfLastLine } from '../lines.js';

type Column = 'places' | 'times' | 'sizes' | 'sent' | 'lowWords' | 'highWords' | 'labels' | 'isText' | 'ops';
type Constant = Column | 'TEXT_BYTES' | 'text' | 'kinds' | 'powersOfTen' | 'ROWS' | 'progress';

/** See wasm/plain-lines.ts. */
interface Exports extends Record<Constant, { value: number }> {
  memory: { buffer: ArrayBuffer };
  begin(table: number, delimiter: number, width: number, lastNeeded: number, shift: number, least: number): void;
  read(from: number, to: number, mostRows: number, place: number, unknownSize: number): number;
}

/** What the kernel asks of the table that it is reading. */
export interface KernelUser {
  meaningOf(isLabel: number, start: number, end: number): number;
  leaveOut(op: number, place: number): void;
}

/** The WebAssembly that parses plain lines, and views of its memory. The readers of a thread take turns with one. */
export class LineKernel {
  user: KernelUser | undefined;
  readonly exports: Exports;
  /** A copy of whole lines of `block`, from `start` up to `end`. */
  readonly text = new Cells(0);
  start = 0;
  end = 0;
  private block: Buffer | undefined;
  readonly kinds: Uint8Array;
  readonly progress: Int32Array;
  readonly columns;

  constructor(exports: Exports) {
    const { buffer } = exports.memory;
    const rows = exports.ROWS.value;
    this.exports = exports;
    this.text.use(Buffer.from(buffer, exports.text.value, exports.TEXT_BYTES.value + 1));
    this.kinds = new Uint8Array(buffer, exports.kinds.value, MAX_CELLS);
    this.progress = new Int32Array(buffer, exports.progress.value, 2);
    new Float64Array(buffer, exports.powersOfTen.value, POWERS_OF_TEN.length).set(POWERS_OF_TEN);
    this.columns = {
      place: new Float64Array(buffer, exports.places.value, rows),
      time: new Float64Array(buffer, exports.times.value, rows),
      size: new Float64Array(buffer, exports.sizes.value, rows),
      sent: new Float64Array(buffer, exports.sent.value, rows),
      op: new Uint8Array(buffer, exports.ops.value, rows),
      isText: new Uint8Array(buffer, exports.isText.value, rows),
      low: new Uint32Array(buffer, exports.lowWords.value, rows),
      high: new Uint32Array(buffer, exports.highWords.value, rows),
      labels: LABEL_COLUMNS.map((_, index) => new Int32Array(buffer, exports.labels.value + index * rows * 4, rows)),
    };
  }

  /** Makes `text` hold the line at `from`. A line too long for it leaves it empty. */
  show(block: Buffer, from: number): void {
    if (block === this.block && from >= this.start && from < this.end) return;
    const { bytes } = this.text;
    this.block = block;
    this.start = from;
    this.end = from + endOfLastLine(block.subarray(from, from + bytes.length - 1));
    // A last line that ends in CR must not seem to go on with an LF of earlier lines.
    bytes[block.copy(bytes, 0, from, this.end)] = 0;
  }
}

let kernel: LineKernel | null | undefined;

/** Null where it cannot run. The general reader then takes every line. */
export function lineKernel(): LineKernel | null {
  if (kernel !== undefined) return kernel;
  const exports = ownWasm<Exports>('plain-lines', {
    meaningOf: (isLabel, start, end) => kernel?.user?.meaningOf(isLabel, start, end) ?? -1,
    leaveOut: (op, place) => kernel?.user?.leaveOut(op, place),
  } satisfies KernelUser);
  kernel = exports ? new LineKernel(exports) : null;
  return kernel;
}
