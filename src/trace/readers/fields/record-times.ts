import { type EventBatch, Op } from '../../batch.js';
import type { Description } from '../descriptions/schema.js';
import type { RowOrder } from '../formats/format.js';
import { parseColumnName } from '../guessing/column-names.js';
import { BadRecord, FatalRecord } from '../record-faults.js';
import type { RowSink } from '../row-sink.js';
import type { Cells } from './cells.js';
import { type ColumnMap, NO_COLUMN, SAMPLE_ROWS, type Table } from './columns.js';
import { ageStyleOf, listingStyleOf, looksLikeTime, timeStyleOf } from './time-style.js';
import { TimeReader } from './times.js';

/** The time of a record that has none. A listing's rows keep it until all have been seen. */
export const NOT_YET_DATED = Number.NEGATIVE_INFINITY;

/** When a record's event happened, and how old its file is. */
export class RecordTimes {
  readonly order: RowOrder;
  readonly time: TimeReader;
  private readonly born: TimeReader;
  private readonly seen: TimeReader;

  constructor(
    table: Table,
    private readonly map: ColumnMap,
    { kind, timeUnit, dateOrder, unordered }: Description,
    sink: RowSink,
  ) {
    const { options, log } = sink.pass;
    const nameOf = (column: number) => parseColumnName(table.titles[column] ?? '');
    const numbers = { ...table.numbers, given: options.decimalMark };
    const columnOf = (column: number, date = NO_COLUMN) => ({
      title: table.titles[column] ?? '',
      unit: timeUnit ?? table.timeUnit?.(column) ?? nameOf(column).timeUnit,
      dateOrder,
      *values() {
        if (column !== NO_COLUMN)
          for (const row of table.samples()) yield `${row[date] ?? ''} ${row[column] ?? ''}`.trim();
      },
    });
    const [time, born, seen] = [columnOf(map.time, map.date), columnOf(map.born), columnOf(map.seen)];
    if (kind === 'listing') {
      const styleOf = (column: typeof time) => listingStyleOf(column, [born, seen, time], numbers, sink);
      this.time = new TimeReader('time', styleOf(time));
      this.born = new TimeReader('born', styleOf(born));
      this.seen = new TimeReader('seen', styleOf(seen));
      this.order = 'listing';
      return;
    }
    const isNative = nameOf(map.time).key === 'time' && nameOf(map.file).key === 'file';
    const style = timeStyleOf({ ...time, isNative }, numbers, sink);
    this.time = new TimeReader('time', style);
    this.born = new TimeReader('born', ageStyleOf(style, born));
    this.seen = new TimeReader('seen', ageStyleOf(style, seen));
    const maySort = !unordered && (options.reorder ?? Number.POSITIVE_INFINITY) === Number.POSITIVE_INFINITY;
    if (map.time === NO_COLUMN) {
      this.order = 'untimed';
      log.warn(
        sink.name,
        'it has no times, so its records were put one second apart. Only their order means anything.',
      );
    } else if (maySort && runsBackwards(time.values(), this.time)) {
      this.order = 'newest first';
      log.warn(sink.name, 'its newest record comes first, so it was read from the end.');
    } else this.order = 'time';
  }

  timeOf(cells: Cells): number {
    const { time, date } = this.map;
    if (time === NO_COLUMN) return NOT_YET_DATED;
    return date === NO_COLUMN
      ? this.time.read(cells, time)
      : this.time.parse(`${cells.text(date)} ${cells.text(time)}`);
  }

  /** Whether a listing's record tells no age. A word may stand in its place. */
  isUndated(cells: Cells): boolean {
    return [this.map.born, this.map.seen].every((cell) => cell === NO_COLUMN || !looksLikeTime(cells.text(cell)));
  }

  /** Sets the ages of the row that is about to be added. */
  setAges(cells: Cells, op: number, batch: EventBatch): void {
    const born = op === Op.present ? age(cells, this.map.born, this.born) : Number.NaN;
    const seen = op === Op.present ? age(cells, this.map.seen, this.seen) : Number.NaN;
    batch.born[batch.length] = born;
    batch.seen[batch.length] = this.order === 'listing' && Number.isNaN(seen) ? born : seen;
  }
}

function age(cells: Cells, cell: number, times: TimeReader): number {
  return cell === NO_COLUMN || cells.isMissing(cell) ? Number.NaN : times.read(cells, cell);
}

/** In a long log, a step back or two among equal times may be mere lateness. */
function runsBackwards(texts: Iterable<string>, reader: TimeReader): boolean {
  let last = Number.NaN;
  let [rows, stepsBack] = [0, 0];
  for (const text of texts) {
    if (++rows > SAMPLE_ROWS) break;
    try {
      const time = reader.parse(text);
      if (time > last) return false;
      if (time < last) stepsBack++;
      last = time;
    } catch (error) {
      if (!(error instanceof BadRecord || error instanceof FatalRecord)) throw error;
    }
  }
  return stepsBack >= (rows > 100 ? 3 : 1);
}
