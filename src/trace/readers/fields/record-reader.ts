import { grown } from '../../../support/arrays.js';
import { quoted } from '../../../support/errors.js';
import { type EventBatch, LABEL_COLUMNS, OPTIONAL_COLUMNS, Op } from '../../batch.js';
import { NO_LABEL } from '../../labels.js';
import type { Description } from '../descriptions/schema.js';
import type { SourceTraits } from '../formats/format.js';
import { BadRecord } from '../record-faults.js';
import { statusFault, type TransferMark } from '../requests.js';
import type { RowSink } from '../row-sink.js';
import type { Cells } from './cells.js';
import { type ColumnMap, firstOf, NO_COLUMN, SAMPLE_ROWS, type Table } from './columns.js';
import { otherThanFile } from './file-types.js';
import { deletesTrees, MoveOp, NAME_JOINT, type OpMeaning, operationReader } from './operations.js';
import { RecordSizes } from './record-sizes.js';
import { RecordTimes } from './record-times.js';
import { NO_STATUS, readStatus } from './statuses.js';
import { WordTable } from './word-table.js';

const NO_ROW = -1;
const MAX_REPEATS = 1e6;
const [SLASH, BACKSLASH] = Buffer.from('/\\');
const NOT_PLAIN = ['date', 'status', 'bucket', 'length', 'received', 'offset', 'lastByte', 'count', 'type'] as const;

/** Turns cells, one for each role, into events. Every format but the binary one comes through here. */
export class RecordReader {
  readonly traits: SourceTraits;
  readonly times: RecordTimes;
  readonly operationOf: (word: string) => OpMeaning;
  private readonly hasLabels: boolean;
  private readonly hasAges: boolean;
  private readonly isUntimed: boolean;
  private readonly usualOp: Op;
  private readonly sizes: RecordSizes;
  private readonly ops: WordTable<OpMeaning>;
  private readonly labels: WordTable<number>;
  private readonly types = new WordTable(otherThanFile);
  private name = new Uint8Array(0);

  constructor(
    table: Table,
    readonly map: ColumnMap,
    description: Description,
    private readonly sink: RowSink,
  ) {
    const { options, labels } = sink.pass;
    const isListing = description.kind === 'listing';
    if (isListing) sink.reading.kind = 'listing';
    const columns = new Set(OPTIONAL_COLUMNS.filter((column) => map[column] !== NO_COLUMN));
    if (isListing && columns.has('born')) columns.add('seen');
    this.hasLabels = LABEL_COLUMNS.some((column) => columns.has(column));
    this.hasAges = columns.has('born') || columns.has('seen');
    this.usualOp = isListing ? Op.present : Op.read;
    const renames = map.to !== NO_COLUMN;
    const isOwnWord = map.op !== NO_COLUMN && !description.otherOps;
    const words = isOwnWord ? firstOf(table.samples(), SAMPLE_ROWS).map((row) => row[map.op] ?? '') : [];
    const hasMoves = renames || deletesTrees(options.ops, description, [...new Set(words)]);
    this.operationOf = operationReader(options.ops, description, { renames, trees: hasMoves });
    this.ops = new WordTable(this.operationOf);
    this.labels = new WordTable((word) => labels.code(word));
    this.times = new RecordTimes(table, map, description, sink);
    this.isUntimed = this.times.order === 'untimed';
    this.sizes = new RecordSizes(table, map, description, sink);
    const { hasSizes, hasRequests } = this.sizes;
    if (this.sizes.hasSent) columns.add('sent');
    if (this.sizes.hasRanges) columns.add('parts');
    this.traits = {
      columns,
      hasSizes,
      hasRequests,
      hasMoves,
      order: this.times.order,
      namesBeginWithBucket: map.bucket !== NO_COLUMN,
    };
    if (this.traits.order !== 'time') sink.leaveUnsorted();
  }

  /** Whether each column has one native role, and plain numbers in it need no converting. */
  get isPlain(): boolean {
    const { map } = this;
    const used = Object.values(map).filter((column) => column !== NO_COLUMN);
    const isNative =
      this.usualOp === Op.read && map.time !== NO_COLUMN && NOT_PLAIN.every((role) => map[role] === NO_COLUMN);
    return (
      isNative &&
      !this.traits.hasMoves &&
      new Set(used).size === used.length &&
      this.times.time.takesPlainNumbers &&
      this.sizes.areBytes
    );
  }

  /** Returns the row of the record's event in the sink's batch, or -1 if it was left out. */
  read(cells: Cells, givenOp?: Op, mark?: TransferMark): number {
    const { map, sink } = this;
    const time = this.times.timeOf(cells);
    const op = givenOp ?? (map.op === NO_COLUMN ? this.usualOp : this.meaning(this.ops, cells, map.op));
    if (typeof op === 'string') return this.leaveOut(op);
    const status = map.status === NO_COLUMN ? NO_STATUS : readStatus(cells, map.status);
    const fault = status === NO_STATUS ? this.typeFault(cells) : (statusFault(status, op) ?? this.typeFault(cells));
    if (fault !== undefined) return this.leaveOut(fault);
    if (cells.isEmpty(map.file)) {
      if (this.usualOp === Op.present && this.times.isUndated(cells)) return this.leaveOut('total');
      throw new BadRecord('the file has no name.');
    }
    const count = map.count === NO_COLUMN ? 1 : repeatCount(cells, map.count);
    if (count === 0) return this.leaveOut('count of 0');
    if (op === MoveOp.rename && cells.isMissing(map.to)) throw new BadRecord('the rename has no new name.');
    const size = op >= MoveOp.rename ? 0 : this.sizes.sizeOf(cells, op, status, mark);
    const { batch } = sink;
    if (this.hasAges) this.times.setAges(cells, op, batch);
    this.sizes.setTransfer(cells, op, status, mark, size, batch);
    const row = sink.add(this.isUntimed ? sink.pass.standIns.nextTime++ : time, op, size);
    if (op === MoveOp.rename) batch.names.setString(row, this.bothNames(cells));
    else if (map.bucket !== NO_COLUMN) this.setNameInBucket(cells, batch, row);
    else if (cells.isInteger(map.file, 2 ** 53)) batch.names.setNumber(row, cells.digits[map.file]);
    else batch.names.setBytes(row, cells.bytes, cells.start[map.file], cells.end[map.file]);
    if (this.hasLabels) this.setLabels(cells, batch, row);
    if (count > 1) sink.repeatLast(count - 1);
    return row;
  }

  private leaveOut(reason: string): number {
    this.sink.leaveOut(reason);
    return NO_ROW;
  }

  private meaning<Meaning>(words: WordTable<Meaning>, cells: Cells, cell: number): Meaning {
    return words.meaning(cells, cells.start[cell], cells.end[cell]);
  }

  private typeFault(cells: Cells): string | undefined {
    const { type, file } = this.map;
    const fault = type === NO_COLUMN ? undefined : this.meaning(this.types, cells, type);
    if (fault !== undefined || this.usualOp !== Op.present || cells.isEmpty(file)) return fault;
    const last = cells.bytes[cells.end[file] - 1];
    return last === SLASH || last === BACKSLASH ? 'folder' : undefined;
  }

  private bothNames(cells: Cells): string {
    const { bucket, file, to } = this.map;
    const prefix = bucket === NO_COLUMN ? '' : `${cells.text(bucket)}/`;
    return prefix + cells.text(file) + NAME_JOINT + prefix + cells.text(to);
  }

  private setNameInBucket({ bytes, start, end }: Cells, { names }: EventBatch, row: number): void {
    const { bucket, file } = this.map;
    this.name = grown(this.name, end[bucket] - start[bucket] + 1 + end[file] - start[file]);
    const { name } = this;
    let length = 0;
    for (let at = start[bucket]; at < end[bucket]; at++) name[length++] = bytes[at];
    name[length++] = SLASH;
    for (let at = start[file]; at < end[file]; at++) name[length++] = bytes[at];
    names.setBytes(row, name, 0, length);
  }

  private setLabels(cells: Cells, batch: EventBatch, row: number): void {
    const { map } = this;
    if (map.user !== NO_COLUMN) batch.user[row] = this.label(cells, map.user);
    if (map.site !== NO_COLUMN) batch.site[row] = this.label(cells, map.site);
    if (map.request !== NO_COLUMN) batch.request[row] = this.label(cells, map.request);
    if (map.volume !== NO_COLUMN) batch.volume[row] = this.label(cells, map.volume);
    if (map.class !== NO_COLUMN) batch.class[row] = this.label(cells, map.class);
    if (map.tier !== NO_COLUMN) batch.tier[row] = this.label(cells, map.tier);
  }

  private label(cells: Cells, cell: number): number {
    if (cells.isInteger(cell, 1e9)) return cells.digits[cell] | 0;
    return cells.isEmpty(cell) ? NO_LABEL : this.meaning(this.labels, cells, cell);
  }
}

function repeatCount(cells: Cells, cell: number): number {
  const count = cells.isMissing(cell) ? 1 : Number(cells.text(cell));
  if (Number.isInteger(count) && count >= 0 && count <= MAX_REPEATS) return count;
  throw new BadRecord(`the count is ${quoted(cells.text(cell))}; it must be a whole number up to a million.`);
}
