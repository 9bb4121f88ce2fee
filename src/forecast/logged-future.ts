import { multipleAfter } from '../model/growth/path.js';
import { USUAL_LOAD } from '../model/priors.js';
import type { Profile } from '../model/profile-schema.js';
import { startOf } from '../model/site.js';
import { ratio, sum } from '../support/arrays.js';
import { blended, powerOf } from '../support/estimate.js';
import { power } from '../support/random.js';
import { NINE_IN_TEN } from '../support/range.js';
import { mean } from '../support/statistics.js';
import { DAYS_PER_YEAR, SECONDS_PER_DAY, SECONDS_PER_YEAR } from '../support/time.js';
import { EventBatch, Op } from '../trace/batch.js';
import { filterTrace } from '../trace/filter.js';
import type { NameColumn } from '../trace/names.js';
import { withRecording } from '../trace/recording.js';
import { withSample } from '../trace/sampling/sample.js';
import { multiplied, multiplyRow } from '../trace/sampling/weights.js';
import { aboutNames, feed, type Trace, traceOfRows } from '../trace/trace.js';
import { affordableShare, withGenerated } from './affordable.js';
import { LiveFiles, Origin, type Stock } from './live-files.js';
import { type LogHistory, pastOf, saysWhatIsOnDisk } from './log-history.js';
import { type Future, type Horizon, type Projection, resized, type SiteYear, usersIn } from './site-year.js';
import { TODAYS_USERS, type Totals } from './totals.js';

/** So many files stand for the data that piles up unread. */
const KEPT_FILES = 2000;
/** A fit says little about a run that is more than so many times its log. */
const LONGEST_RUN_IN = 10;

/** The log, or a generated period like it, and what it holds. */
interface Period {
  trace: Trace;
  start: number;
  /** The files at its end. */
  live: LiveFiles;
  /** The stock after as long as the log took, and the bytes while it is counted. */
  known: Stock;
  held: number;
}

/** The load after so many years, as a multiple of the log's. `side` is -1 and 1 for the ends of its range. */
type Load = (years: number, side: number) => number;

/** The load follows a power of the data: as the log shows, weighed against what is usual. It follows a given growth in full. */
export function loadOf(log: LogHistory, totals: Totals, isWhole: boolean): Load {
  const { trend } = totals.of.bytes;
  const amounts = pastOf(log, 'bytes').totals.map(({ amount }) => Math.max(1, amount));
  const levels = log.steps.map((_, at) => Math.log((amounts[at] + amounts[at + 1]) / 2));
  const seen = powerOf(log.isWhole ? log.steps.map(({ references }) => references) : [], levels);
  const isInFull = trend.from === 'given' || trend.pace < 0;
  const { value, error } = isInFull
    ? { value: 1, error: 0 }
    : isWhole
      ? blended(seen, USUAL_LOAD)
      : { value: 0, error: 0 };
  const sinceMiddle = log.isWhole ? log.today.bytes / mean(amounts) : 1;
  return (years, side) => {
    // Beside the few files that a log has seen, an addition may be of any size.
    const data = isWhole ? totals.grown('bytes', years) / totals.today.bytes : multipleAfter(trend, years);
    return power(data * sinceMiddle || 1, Math.min(1, Math.max(0, value + side * NINE_IN_TEN * error)));
  };
}

/**
 * The years of a site that is known from a log. To repeat a log for years would take every file's first sight for a
 * birth. So the data follows the log's trend, and each year is a period as long as the log, with that year's users
 * and load, beside the data that has piled up by then.
 */
export class LoggedFuture implements Future {
  readonly warmup: number;
  /** The log's length in the profile. */
  private readonly seconds: number;

  private readonly history: LogHistory;
  /** The log itself, if it stands for the period. */
  private readonly real: Trace | undefined;

  /** `slowest` is the longest time that a rule waits. */
  constructor(
    { profile, log, real }: { profile: Profile; log: LogHistory; real?: Trace },
    private readonly horizon: Horizon,
    private readonly totals: Totals,
    private readonly loadAfter: Load,
    slowest: number,
  ) {
    const seconds = profile.fitted?.load.to ?? profile.days * SECONDS_PER_DAY;
    const runIn = log.isWhole ? Math.max(seconds, Math.min(slowest, LONGEST_RUN_IN * seconds)) : seconds;
    [this.history, this.seconds, this.real] = [log, seconds, real];
    // No disk of the years to come starts empty, unless a listing says what is on it.
    this.warmup = horizon.warmup ?? (saysWhatIsOnDisk(log) ? 0 : runIn);
  }

  get isReal(): boolean {
    return this.real !== undefined;
  }

  /** Where the whole site is known, a given growth also brings its new files into the period. */
  private get growsWithin(): boolean {
    const { from, pace } = this.totals.of.bytes.trend;
    return this.history.isWhole && from === 'given' && pace > 0;
  }

  sampleOf(profile: Profile): number {
    const { years, users, sample } = this.horizon;
    return sample ?? affordableShare(this.periodOf(profile, Math.max(users, profile.users.count)), 0, years / 2);
  }

  async follow({ profile, seed, side }: Projection, use: (year: SiteYear) => Promise<void>): Promise<void> {
    const { horizon, totals } = this;
    const sample = this.sampleOf(profile);
    const all = Array.from({ length: horizon.years }, (_, at) => at + 1);
    const usersOf = (year: number) => usersIn(year, profile.users.count, horizon);
    const countIn = (year: number) => Math.max(1, Math.round(usersOf(year)));
    for (const count of new Set(all.map(countIn))) {
      const own = this.periodOf(profile, count);
      await this.withPeriod(own, { seed, sample }, (period) =>
        withRecording(period, async (recording) => {
          const period = await this.survey(
            recording,
            this.real ? this.history.end - this.history.seconds : startOf(own) / 1000,
          );
          const { today } = this.history;
          const ofCount =
            count === profile.users.count
              ? TODAYS_USERS
              : { files: ratio(period.known.files, today.files), bytes: ratio(period.known.bytes, today.bytes) };
          for (const year of all.filter((other) => countIn(other) === count)) {
            const part = usersOf(year) / count;
            const ofUsers = { files: ofCount.files * part, bytes: ofCount.bytes * part };
            const meanBytes = totals.after(year - 0.5, 0, ofUsers).bytes;
            const load = this.loadAfter(year - 0.5, side) * part;
            const idleBytes = meanBytes / load - period.held;
            const filled =
              idleBytes < 0 ? withFewerIdle(period, -idleBytes) : this.withIdleData(period, idleBytes, year);
            await withRecording(multiplied(filled, load), (trace) =>
              use({
                year,
                ...totals.after(year, 0, ofUsers),
                meanBytes,
                ofUsers,
                trace,
                toPeak: this.toPeak(year, side),
              }),
            );
          }
        }),
      );
    }
  }

  private withPeriod(own: Profile, sampling: { seed: string; sample: number }, use: (trace: Trace) => Promise<void>) {
    if (this.real) return withSample(this.real, sampling, use);
    return withGenerated(own, { ...sampling, paths: this.horizon.paths }, use);
  }

  /** The period of a whole site grows by itself for as long as it lasts. */
  private toPeak(year: number, side: number): number {
    const beyond = Math.max(0, 1 - (this.history.isWhole ? this.seconds / SECONDS_PER_YEAR : 0)) / 2;
    const [early, middle, late] = [-beyond, 0, beyond].map((years) => this.loadAfter(year - 0.5 + years, side));
    return Math.max(early, late) / middle;
  }

  private periodOf(profile: Profile, users: number): Profile {
    const grown = this.growsWithin ? { ...profile, growth: Math.expm1(this.totals.of.bytes.trend.pace) } : profile;
    return resized(grown, users, (this.warmup + this.seconds) / SECONDS_PER_DAY);
  }

  private async survey(trace: Trace, start: number): Promise<Period> {
    const live = new LiveFiles();
    let known: Stock | undefined;
    let middle: Stock | undefined;
    const consume = (batch: EventBatch) => {
      for (let row = 0; row < batch.length; row++) {
        if (batch.time[row] > start + this.seconds) known ??= live.stock;
        if (batch.time[row] > start + this.warmup + this.seconds / 2) middle ??= live.stock;
        live.take(batch, row);
      }
    };
    await feed(trace, [{ consume }]);
    known ??= live.stock;
    return { trace, start, live, known, held: (this.history.isWhole ? (middle ?? live.stock) : known).bytes };
  }

  /** The period after a listing of files like those that it creates, which came over the years and are not read. */
  private withIdleData({ trace, start, live }: Period, bytes: number, year: number): Trace {
    const ids = live.ids();
    const created = ids.filter((file) => live.originOf(file) === Origin.created);
    const like = created.length > 0 ? created : ids;
    const models = Array.from({ length: KEPT_FILES }, (_, at) => like[Math.floor(((at * 0.618034) % 1) * like.length)]);
    const factor = ratio(bytes, sum(models.map((file) => live.sizeOf(file))));
    if (!(factor > 0)) return trace;
    const years = Math.min(year - 0.5, (this.totals.plans.keepDays ?? Number.POSITIVE_INFINITY) / DAYS_PER_YEAR);
    // A listing with ages has the newest of them already.
    const newest = start - (this.history.hasAges ? this.seconds : 0);
    async function* rows() {
      let listing: EventBatch | undefined;
      for await (const batch of trace.rows()) {
        if (!listing) {
          listing = new EventBatch(batch.labels);
          for (const file of models) {
            const row = live.list(file, start, listing);
            listing.names.setString(row, idleName(listing.names, row));
            listing.seen[row] = listing.born[row] = newest - ((row + 0.5) / KEPT_FILES) * years * SECONDS_PER_YEAR;
            multiplyRow(listing, row, factor);
          }
          yield listing;
        }
        yield batch;
      }
    }
    const columns = new Set([...trace.columns, ...(['born', 'seen', 'weight'] as const)]);
    return traceOfRows({ name: trace.name, paths: trace.paths, repeatable: true, columns, ...aboutNames(trace), rows });
  }
}

/** The period with so many fewer bytes in the listed files that it never uses, as far as it has them. */
function withFewerIdle({ trace, start, live }: Period, bytes: number): Trace {
  const idle = live.ids().filter((file) => live.isUntouched(file, start));
  const factor = Math.max(0, 1 - ratio(bytes, sum(idle.map((file) => live.sizeOf(file)))));
  if (factor === 1) return trace;
  const isIdle = ({ op, file }: EventBatch, row: number) =>
    op[row] === Op.present && live.isUntouched(file[row], start);
  const fewer = filterTrace(
    { ...trace, rows: () => trace.batches() },
    (batch, row) => factor > 0 || !isIdle(batch, row),
    (copy, at, batch, row) => isIdle(batch, row) && multiplyRow(copy, at, factor),
  );
  return { ...fewer, columns: new Set([...trace.columns, 'weight' as const]) };
}

/** A new name that begins and ends as the row's does, so that it meets the same rules. */
function idleName(names: NameColumn, row: number): string {
  if (!names.isText[row]) return `idle ${row}`;
  const path = names.text(row);
  return `${path} idle ${row} ${path.slice(path.lastIndexOf('/') + 1)}`;
}
