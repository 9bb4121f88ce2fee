import { quoted } from '../../../support/errors.js';
import { parseSize } from '../../../support/units.js';
import { type EventBatch, Op } from '../../batch.js';
import type { Description } from '../descriptions/schema.js';
import { parseColumnName } from '../guessing/column-names.js';
import type { Role } from '../options.js';
import { BadRecord } from '../record-faults.js';
import {
  atLeast,
  NO_SIZE,
  NOT_MODIFIED,
  PARTIAL_CONTENT,
  Portion,
  type TransferMark,
  UNKNOWN_SIZE,
} from '../requests.js';
import type { RowSink } from '../row-sink.js';
import { type Cells, isMissingText } from './cells.js';
import { type ColumnMap, firstOf, NO_COLUMN, SAMPLE_ROWS, type Table } from './columns.js';
import { SizeReader } from './sizes.js';

const SIZE_ROLES = ['size', 'length', 'received', 'offset', 'lastByte', 'sent'] as const;

/** What a record tells of its file's size: all of it, a lower limit, or nothing. */
export class RecordSizes {
  readonly hasSizes: boolean;
  /** Whether some sizes are left for `settleRequests` to work out. */
  readonly hasRequests: boolean;
  readonly hasSent: boolean;
  /** Whether a read may be one range of a download, or a download that was broken off. */
  readonly hasRanges: boolean;
  private readonly hasLengths: boolean;
  private readonly isListing: boolean;
  private readonly readers: Record<(typeof SIZE_ROLES)[number], SizeReader>;

  constructor(
    table: Table,
    private readonly map: ColumnMap,
    { sizeUnit, kind, rules = [] }: Description,
    private readonly sink: RowSink,
  ) {
    const numbers = { ...table.numbers, given: sink.pass.options.decimalMark };
    const [size, length, received, offset, lastByte, sent] = SIZE_ROLES.map((role) => {
      const unitBytes = sizeUnit ?? parseSize(`1${parseColumnName(table.titles[map[role]] ?? '').sizeUnit ?? ''}`);
      return new SizeReader(role, unitBytes, numbers, table.numbers.likely === 'point');
    });
    this.readers = { size, length, received, offset, lastByte, sent };
    this.isListing = kind === 'listing';
    this.hasLengths = map.length !== NO_COLUMN || map.received !== NO_COLUMN;
    this.hasSizes = this.hasLengths || map.size !== NO_COLUMN;
    const has = (role: Role) => map[role] !== NO_COLUMN;
    const mayBeParts = has('status') || has('offset') || rules.some(({ partial }) => partial);
    const tellsBytesMoved = has('sent') || has('length') || (has('offset') && has('lastByte'));
    this.hasRanges = !this.isListing && mayBeParts && tellsBytesMoved;
    this.hasSent = has('sent') || (this.hasRanges && sink.pass.options.columns?.sent !== 'none');
    this.hasRequests =
      this.hasLengths || this.hasRanges || (this.hasSizes && !this.isListing && leavesKnownSizesOut(table, map));
  }

  get areBytes(): boolean {
    return this.readers.size.unitBytes === 1 && this.readers.sent.unitBytes === 1;
  }

  sizeOf(cells: Cells, op: number, status: number, mark: TransferMark): number {
    const { map, readers } = this;
    if (!this.hasSizes) return this.isListing ? 1 : this.sink.pass.standIns.size;
    const mayBeMissing = op === Op.delete || this.hasRequests;
    if (!mayBeMissing || isGiven(cells, map.size)) return readers.size.read(cells, map.size);
    if (!this.hasLengths) return op === Op.delete ? 0 : NO_SIZE;
    const role = op === Op.read ? 'length' : 'received';
    const hasBytes = isGiven(cells, map[role]);
    const bytes = hasBytes ? readers[role].read(cells, map[role]) : 0;
    if (status === NOT_MODIFIED) return UNKNOWN_SIZE;
    if (isGiven(cells, map.offset)) {
      const end = readers.offset.read(cells, map.offset) + bytes;
      return op === Op.create && end === bytes ? end : atLeast(end);
    }
    if (mark === 'partial' || !hasBytes || op === Op.delete) return atLeast(bytes);
    return op === Op.read && (status === PARTIAL_CONTENT || bytes === 0) ? atLeast(bytes) : bytes;
  }

  /** Sets `sent` and `parts` on the row that is about to be added, whose size is `size`. */
  setTransfer(cells: Cells, op: number, status: number, mark: TransferMark, size: number, batch: EventBatch): void {
    const row = batch.length;
    if (this.hasSent) batch.sent[row] = op === Op.read ? this.sentOf(cells, status, size) : Number.NaN;
    if (!this.hasRanges && this.map.parts === NO_COLUMN) return;
    if (op !== Op.read) batch.parts[row] = Number.NaN;
    else if (isGiven(cells, this.map.parts)) batch.parts[row] = partsIn(cells, this.map.parts);
    else batch.parts[row] = this.hasRanges ? this.portionOf(cells, status, mark, batch.sent[row] < size) : Number.NaN;
  }

  private sentOf(cells: Cells, status: number, size: number): number {
    const { map, readers } = this;
    if (status === NOT_MODIFIED) return 0;
    if (isGiven(cells, map.sent)) return readers.sent.read(cells, map.sent);
    if (!isGiven(cells, map.offset) || !isGiven(cells, map.lastByte)) {
      return map.sent === NO_COLUMN && isGiven(cells, map.length) ? readers.length.read(cells, map.length) : Number.NaN;
    }
    // A range may be asked for beyond the end of its file.
    const end = Math.min(readers.lastByte.read(cells, map.lastByte) + 1, size >= 0 ? size : Number.POSITIVE_INFINITY);
    return Math.max(end - readers.offset.read(cells, map.offset), 0);
  }

  private portionOf(cells: Cells, status: number, mark: TransferMark, fellShort: boolean): number {
    const { map } = this;
    if (isGiven(cells, map.offset)) return Portion.placedRange;
    if (status === PARTIAL_CONTENT) return Portion.range;
    if (mark === 'partial' || fellShort) return Portion.partial;
    const isBelieved = mark === 'complete' || map.status === NO_COLUMN || isGiven(cells, map.size);
    return isBelieved ? Number.NaN : Portion.unmarked;
  }
}

function partsIn(cells: Cells, cell: number): number {
  const parts = Number(cells.text(cell));
  if (Number.isInteger(parts) && parts >= 1) return parts;
  throw new BadRecord(`the parts are ${quoted(cells.text(cell))}; they must be a whole number of requests, from 1.`);
}

function isGiven(cells: Cells, cell: number): boolean {
  return cell !== NO_COLUMN && !cells.isMissing(cell);
}

/** Remembering every file's size is slow, so it is done only for a table whose first rows rely on it. */
function leavesKnownSizesOut(table: Table, { file, size, op }: ColumnMap): boolean {
  const sized = new Set<string>();
  return firstOf(table.samples(), SAMPLE_ROWS).some((row) => {
    if (isMissingText(row[size] ?? '')) return sized.has(row[file]) && !/del|rem|rm|unlink/i.test(row[op] ?? '');
    sized.add(row[file]);
    return false;
  });
}
