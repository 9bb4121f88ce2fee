import { sum } from '../../support/arrays.js';
import { raiseCaution } from '../../support/running-call.js';
import type { EventBatch } from '../batch.js';
import type { BatchConsumer } from '../trace.js';

/** So many distinct times are kept at each end. */
const KEPT = 17;
/** Rows are few up to this share of a trace. */
const FEW = 0.05;
/** The span with them must be this many times that without. */
const SPAN_RATIO = 3;

interface Moment {
  time: number;
  rows: number;
}

/** Notices a few rows whose times lie far from all the others, such as a missing time that was written as 0. */
export class TimeOutliers implements BatchConsumer {
  private rows = 0;
  /** Each from its end of the trace inward. */
  private readonly earliest: Moment[] = [];
  private latest: Moment[] = [];

  consume({ time, length }: EventBatch): void {
    this.rows += length;
    for (let row = 0; row < length && this.earliest.length <= KEPT; row++) count(this.earliest, time[row], 1);
    const latest: Moment[] = [];
    for (let end = length; end > 0 && latest.length <= KEPT; ) {
      let start = end - 1;
      while (start > 0 && time[start - 1] === time[start]) start--;
      latest.push({ time: time[end - 1], rows: end - start });
      end = start;
    }
    for (const moment of this.latest) if (latest.length <= KEPT) count(latest, moment.time, moment.rows);
    this.latest = latest;
  }

  /** `placeOf` names the file and line of a time. */
  caution(placeOf: (time: number) => string | undefined): void {
    if (this.rows === 0) return;
    const ends = [this.earliest, this.latest].map((moments) => fewOf(moments, FEW * this.rows));
    const core = (ends[1].at(-1)?.time ?? 0) - (ends[0].at(-1)?.time ?? 0);
    // The outliers are all that lie beyond the innermost gap which is longer than the core.
    const [early, late] = ends.map((moments) =>
      moments.slice(0, 1 + moments.findLastIndex(({ time }, at) => Math.abs(moments[at + 1]?.time - time) > core)),
    );
    const span = this.latest[0].time - this.earliest[0].time;
    const rest = this.latest[late.length].time - this.earliest[early.length].time;
    const rows = sum([...early, ...late].map((moment) => moment.rows));
    // Without a span of their own the others are a listing, beside which no event is out of place.
    if (rows === 0 || rest === 0 || span < SPAN_RATIO * rest) return;
    const places = [early.at(0), late.at(0)].flatMap((moment) =>
      moment ? (placeOf(moment.time) ?? `time ${moment.time}`) : [],
    );
    const detail = `${rows > places.length ? 'see ' : ''}${places.join(' and ')}`;
    raiseCaution({ kind: 'time-outlier', rows, detail, rest, span });
  }
}

function count(moments: Moment[], time: number, rows: number): void {
  const last = moments.at(-1);
  if (last?.time === time) last.rows += rows;
  else moments.push({ time, rows });
}

/** The moments that hold no more than `most` rows together, and the next. */
function fewOf(moments: readonly Moment[], most: number): Moment[] {
  let rows = 0;
  const beyond = moments.findIndex((moment) => {
    rows += moment.rows;
    return rows > most;
  });
  return moments.slice(0, beyond < 0 ? KEPT : Math.min(KEPT, beyond + 1));
}

const PLACES_KEPT = 16;

/** Few places are ever asked for, so the words are made only then. */
type Place = () => string;

/** The few earliest times of a trace, or with a sign of -1 the latest, and where each was read. */
class OneEnd {
  readonly places = new Map<number, Place>();
  private limit = Number.POSITIVE_INFINITY;

  constructor(private readonly sign: 1 | -1) {}

  /** Goes through the batch from this end, so that in a sorted one it can stop after a few times. */
  consume({ time, length }: EventBatch, isSorted: boolean, placeOf: (row: number) => Place): void {
    const { sign, places } = this;
    let previous = Number.NaN;
    for (let left = length, row = sign > 0 ? 0 : length - 1; left > 0; left--, row += sign) {
      if (time[row] === previous) continue;
      previous = time[row];
      if (previous * sign >= this.limit) {
        if (isSorted) break;
      } else if (!places.has(previous) && places.set(previous, placeOf(row)).size > 2 * PLACES_KEPT) this.trim();
    }
    if (places.size > PLACES_KEPT) this.trim();
  }

  private trim(): void {
    const { sign, places } = this;
    const dropped = [...places.keys()].sort((a, b) => (a - b) * sign).slice(PLACES_KEPT);
    for (const time of dropped) places.delete(time);
    this.limit = dropped[0] * sign;
  }
}

/** Remembers where a trace's earliest and latest events were read, so that a caution can point at an outlier. */
export class Extremes {
  private readonly ends = [new OneEnd(1), new OneEnd(-1)];

  consume(batch: EventBatch, isSorted: boolean, placeOf: (row: number) => Place): void {
    for (const end of this.ends) end.consume(batch, isSorted, placeOf);
  }

  placeOf(time: number): string | undefined {
    return this.ends.map(({ places }) => places.get(time)).find(Boolean)?.();
  }
}
