import { learnTrend, type Past, trendOfTotals } from '../fit/trend.js';
import type { Trend } from '../model/growth/schema.js';
import { assumedTrend } from '../model/growth/trend.js';
import { UNSEEN_GROWTH } from '../model/priors.js';
import { birthOfPresent } from '../replay/engines/engine.js';
import { ratio, sum } from '../support/arrays.js';
import { SECONDS_PER_DAY, SECONDS_PER_YEAR } from '../support/time.js';
import { type EventBatch, isReference, Op } from '../trace/batch.js';
import { Extent } from '../trace/extent.js';
import { NO_LABEL } from '../trace/labels.js';
import { feed, type Trace } from '../trace/trace.js';
import { LiveFiles, Origin, type Stock } from './live-files.js';

const [LEAST_STEPS, MOST_STEPS] = [6, 24];
/** Steps are whole weeks or days where there are enough of them, so that nights and weekends do not pass for swings. */
const CYCLES = [7 * SECONDS_PER_DAY, SECONDS_PER_DAY];

/** What one step of time added to the data, less what it took away, and its references. */
export interface Step extends Stock {
  references: number;
}

/** How a site's data and load changed while it was logged. */
export interface LogHistory {
  seconds: number;
  /** When the log ends. */
  end: number;
  users: number;
  /** The files that the log knows to exist at its end. */
  today: Stock;
  /** The log has a listing, so that `today` is the whole site. Otherwise it is only the files in use. */
  isWhole: boolean;
  /** That listing says when its files were created or last used. */
  hasAges: boolean;
  /** A log without creates and deletes cannot show growth. */
  showsGrowth: boolean;
  stepSeconds: number;
  /** The last ends with the log. */
  steps: Step[];
  /** The files of `today`, and their bytes, by the whole days since they were written. */
  ages: Map<number, Stock>;
}

export const saysWhatIsOnDisk = ({ isWhole, hasAges }: LogHistory) => isWhole && hasAges;

/** The trace must be repeatable. The first sight of a file is not its birth: only creates, writes and deletes count. */
export async function historyOf(trace: Trace): Promise<LogHistory> {
  const { firstTime, lastTime } = await Extent.of(trace);
  const seconds = lastTime - firstTime;
  const { count, stepSeconds } = stepsIn(seconds);
  const steps = Array.from({ length: count }, () => ({ files: 0, bytes: 0, references: 0, unknownDeletes: 0 }));
  const live = new LiveFiles();
  const users = new Set<number>();
  const deleted: Stock = { files: 0, bytes: 0 };
  let [listed, dated, met, showsGrowth] = [0, 0, 0, false];
  const consume = (batch: EventBatch) => {
    for (let row = 0; row < batch.length; row++) {
      const [op, file, weight] = [batch.op[row], batch.file[row], batch.weight[row]];
      const step = steps[count - 1 - Math.floor(ratio(lastTime - batch.time[row], stepSeconds))];
      const [isKnown, oldSize] = [live.originOf(file) !== Origin.none, live.sizeOf(file)];
      live.take(batch, row);
      if (batch.user[row] !== NO_LABEL) users.add(batch.user[row]);
      if (!isKnown && op === Op.present) listed += weight;
      if (!isKnown && op === Op.present && birthOfPresent(batch, row) < batch.time[row]) dated += weight;
      if (!isKnown && isReference(op)) met += weight;
      showsGrowth ||= op === Op.create || op === Op.delete;
      if (!step) continue;
      if (isReference(op)) step.references += weight;
      if (op === Op.create || (op === Op.write && isKnown)) step.bytes += batch.size[row] - oldSize;
      if (op === Op.create && !isKnown) step.files += weight;
      if (op !== Op.delete) continue;
      step.files -= weight;
      step.bytes -= oldSize;
      deleted.bytes += oldSize;
      if (isKnown) deleted.files += weight;
      else step.unknownDeletes += weight;
    }
  };
  await feed(trace, [{ consume }]);
  const today = live.stock;
  // A delete does not say how large its file was.
  const usualSize = deleted.files > 0 ? deleted.bytes / deleted.files : ratio(today.bytes, today.files);
  return {
    seconds,
    end: lastTime,
    users: Math.max(1, users.size),
    ages: live.byAge(lastTime),
    today,
    isWhole: listed > met,
    hasAges: dated > listed / 2,
    showsGrowth,
    stepSeconds,
    steps: steps.map(({ unknownDeletes, ...step }) => ({ ...step, bytes: step.bytes - unknownDeletes * usualSize })),
  };
}

/** The totals at each step's start and at the end, and the ages. */
export function pastOf({ steps, stepSeconds, today, ages }: LogHistory, field: keyof Stock): Required<Past> {
  const totals = Array.from({ length: steps.length + 1 }, (_, at) => ({
    years: ((at - steps.length) * stepSeconds) / SECONDS_PER_YEAR,
    amount: today[field] - sum(steps.slice(at).map((step) => step[field])),
  }));
  const writtenIn = (years: number) => {
    const young = [...ages].filter(([days]) => (days + 0.5) * SECONDS_PER_DAY < years * SECONDS_PER_YEAR);
    return ratio(sum(young.map(([, stock]) => stock[field])), today[field]);
  };
  return { totals, writtenIn };
}

export function trendOfLog(
  { isWhole, showsGrowth, hasAges, seconds }: LogHistory,
  { totals = [], writtenIn }: Past,
): Trend {
  const ages = isWhole && hasAges ? writtenIn : undefined;
  if (!showsGrowth || !(seconds > 0)) return ages ? learnTrend({ writtenIn: ages }) : assumedTrend(0);
  if (isWhole) return learnTrend({ totals, writtenIn: ages });
  // The files in use are only a part of the site. The log may delete others, and the rest may grow unseen.
  const { pace, slowest, fastest } = trendOfTotals(totals, { compounding: 0 });
  const [least, middle, most] = [slowest, pace, fastest].map((own) => Math.max(0, own));
  return { from: 'assumed', compounding: 0, slowest: least, pace: middle, fastest: most + UNSEEN_GROWTH };
}

function stepsIn(seconds: number): { count: number; stepSeconds: number } {
  const cycle = CYCLES.find((length) => seconds >= LEAST_STEPS * length);
  if (!cycle) return { count: MOST_STEPS / 2, stepSeconds: (seconds / (MOST_STEPS / 2)) * (1 + 1e-9) };
  const stepSeconds = Math.ceil(seconds / cycle / MOST_STEPS) * cycle;
  return { count: Math.floor(seconds / stepSeconds), stepSeconds };
}
