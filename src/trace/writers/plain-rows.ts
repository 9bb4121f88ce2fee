import type { NumberArray } from '../../support/arrays.js';
import { ownWasm } from '../../support/wasm.js';
import { type EventBatch, isNumberColumn, OP_NAMES, type OptionalColumn, opWith } from '../batch.js';
import { NO_LABEL } from '../labels.js';
import type { TextBuffer } from './text-buffer.js';

/** As in the kernel's `kinds`. */
const LABEL = -1;

type Column = 'times' | 'sizes' | 'lowWords' | 'highWords' | 'isText' | 'ops' | 'optional';
type Constant = Column | 'ROWS' | 'kinds' | 'CELL_BYTES' | 'LABELS' | 'labelCells' | 'opCells' | 'text' | 'textEnd';

/** See wasm/plain-rows.ts. */
interface Kernel extends Record<Constant, { value: number }> {
  memory: { buffer: ArrayBuffer };
  write(from: number, to: number, columns: number): number;
}

/**
 * The fast way to CSV, in WebAssembly, for rows as the generator makes them: a name that is a number, and short labels.
 * It stops at any other row and leaves that to the general formatter, whose bytes it must never differ from.
 */
export class PlainRows {
  private readonly memory: Buffer;
  /** The kernel has a copy of the batch's rows from `first` up to `end`. */
  private first = 0;
  private end = 0;

  /** Nothing where WebAssembly cannot run. */
  static start(optional: readonly OptionalColumn[], out: TextBuffer): PlainRows | undefined {
    const kernel = ownWasm<Kernel>('plain-rows');
    return kernel && new PlainRows(kernel, optional, out);
  }

  private constructor(
    private readonly kernel: Kernel,
    private readonly optional: readonly OptionalColumn[],
    private readonly out: TextBuffer,
  ) {
    this.memory = Buffer.from(kernel.memory.buffer);
    this.memory.set(
      optional.map((column) => (isNumberColumn(column) ? opWith(column) : LABEL)),
      kernel.kinds.value,
    );
    for (const [op, name] of OP_NAMES.entries()) this.setCell(kernel.opCells.value, op, name);
    this.learn(NO_LABEL, '');
  }

  learn(code: number, cell: string): void {
    if (-code < this.kernel.LABELS.value) this.setCell(this.kernel.labelCells.value, -code, cell);
  }

  startBatch(): void {
    this.end = 0;
  }

  /** Writes rows from `from` until one is not plain, and says which that is. */
  write(batch: EventBatch, from: number): number {
    const { kernel, memory } = this;
    let row = from;
    do {
      if (row >= this.end) this.copyRows(batch, row);
      const stop = this.first + kernel.write(row - this.first, this.end - this.first, this.optional.length);
      if (stop > row) this.out.block(memory.subarray(kernel.text.value, memory.readUInt32LE(kernel.textEnd.value)));
      row = stop;
    } while (row === this.end && row < batch.length);
    return row;
  }

  private setCell(cells: number, index: number, text: string): void {
    const bytes = this.kernel.CELL_BYTES.value;
    const at = cells + index * bytes;
    if (Buffer.byteLength(text) < bytes) this.memory[at + bytes - 1] = this.memory.write(text, at) + 1;
  }

  private copyRows(batch: EventBatch, first: number): void {
    const { kernel, memory } = this;
    const most = kernel.ROWS.value;
    const rows = Math.min(most, batch.length - first);
    const copy = ({ buffer, byteOffset, BYTES_PER_ELEMENT: width }: NumberArray, to: number) =>
      memory.set(new Uint8Array(buffer, byteOffset + first * width, rows * width), to);
    copy(batch.time, kernel.times.value);
    copy(batch.op, kernel.ops.value);
    copy(batch.size, kernel.sizes.value);
    copy(batch.names.isText, kernel.isText.value);
    copy(batch.names.low, kernel.lowWords.value);
    copy(batch.names.high, kernel.highWords.value);
    for (const [index, column] of this.optional.entries())
      copy(batch[column], kernel.optional.value + index * most * Float64Array.BYTES_PER_ELEMENT);
    this.first = first;
    this.end = first + rows;
  }
}
