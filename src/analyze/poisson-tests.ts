import jStat from 'jstat';
import { grown } from '../support/arrays.js';

const LEVEL = 0.05;
const LEAST_INTERVALS = 20;
/** A file's mean interval must be this many ticks of the trace's clock, or rounding would decide its tests. */
const LEAST_TICKS = 5;

/** The running sums kept for a file, as offsets into its record. */
const [COUNT, FIRST_TIME, LAST_TIME, CLOCK, TOTAL, TOTALS, SQUARES, LINEAR, QUADRATIC] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const [LOGS, LOG_SQUARES, LOG_PRODUCTS, FIRST_LOG, LAST_LOG, RECORD] = [9, 10, 11, 12, 13, 14];

/** The shares are of the tested files, and null if there are none. Poisson files pass each test 95% of the time. */
export interface PoissonSummary {
  level: number;
  leastIntervals: number;
  filesTested: number;
  /** Files with enough intervals that are referenced too often for the trace's clock to show them. */
  filesTooFast: number;
  exponentialShare: number | null;
  uncorrelatedShare: number | null;
  trendlessShare: number | null;
  /** Those that pass all three, each at a third of the level. */
  poissonShare: number | null;
}

/** Tests each file's intervals for what makes a Poisson process (Stritter 1977, §3.3), from running sums alone. */
export class PoissonTests {
  private readonly passed = { exponential: 0, uncorrelated: 0, trendless: 0, all: 0 };
  private tested = 0;
  private tooFast = 0;
  /** Most files of a large trace are referenced once, so a file gets a record only with its first interval. */
  private recordOf = new Int32Array(0);
  private records = new Float64Array(0);
  private recordCount = 0;
  private readonly freeRecords: number[] = [];

  /** Intervals are measured on `clock`, which takes the calendar out. */
  constructor(
    private readonly clock: (time: number) => number,
    private readonly tick: number,
  ) {}

  reserve(files: number): void {
    this.recordOf = grown(this.recordOf, files, -1);
  }

  interval(file: number, from: number, to: number): void {
    if (this.recordOf[file] < 0) this.open(file, from);
    const { records: sums } = this;
    const at = this.recordOf[file] * RECORD;
    const now = this.clock(to);
    const gap = Math.max(0, now - sums[at + CLOCK]);
    const log = Math.log(gap + this.tick / 2);
    const earlier = sums[at + COUNT]++;
    const before = sums[at + TOTAL];
    if (earlier === 0) sums[at + FIRST_LOG] = log;
    else {
      // For exponential intervals of any rate, these values are independent and uniform on -0.5 to 0.5.
      const uniform = (gap > 0 ? Math.exp(earlier * Math.log(before / (before + gap))) : 1) - 0.5;
      sums[at + LINEAR] += uniform;
      sums[at + QUADRATIC] += uniform * uniform - 1 / 12;
      sums[at + LOG_PRODUCTS] += log * sums[at + LAST_LOG];
    }
    sums[at + LAST_TIME] = to;
    sums[at + CLOCK] = now;
    sums[at + TOTAL] += gap;
    sums[at + TOTALS] += before;
    sums[at + SQUARES] += gap * gap;
    sums[at + LOGS] += log;
    sums[at + LOG_SQUARES] += log * log;
    sums[at + LAST_LOG] = log;
  }

  close(file: number): void {
    const record = this.recordOf[file];
    if (record < 0) return;
    const at = record * RECORD;
    if (this.records[at + COUNT] >= LEAST_INTERVALS) this.judge(this.records.subarray(at, at + RECORD));
    this.records.fill(0, at, at + RECORD);
    this.freeRecords.push(record);
    this.recordOf[file] = -1;
  }

  summary(): PoissonSummary {
    const share = (files: number) => (this.tested > 0 ? files / this.tested : null);
    return {
      level: LEVEL,
      leastIntervals: LEAST_INTERVALS,
      filesTested: this.tested,
      filesTooFast: this.tooFast,
      exponentialShare: share(this.passed.exponential),
      uncorrelatedShare: share(this.passed.uncorrelated),
      trendlessShare: share(this.passed.trendless),
      poissonShare: share(this.passed.all),
    };
  }

  private open(file: number, time: number): void {
    this.recordOf[file] = this.freeRecords.pop() ?? this.recordCount++;
    this.records = grown(this.records, this.recordCount * RECORD);
    this.records[this.recordOf[file] * RECORD + FIRST_TIME] = time;
    this.records[this.recordOf[file] * RECORD + CLOCK] = this.clock(time);
  }

  private judge(sums: Float64Array): void {
    if (sums[LAST_TIME] - sums[FIRST_TIME] < LEAST_TICKS * this.tick * sums[COUNT]) {
      this.tooFast++;
      return;
    }
    const pValues = [exponentialTest(sums), correlationTest(sums), trendTest(sums)];
    this.tested++;
    if (pValues[0] >= LEVEL) this.passed.exponential++;
    if (pValues[1] >= LEVEL) this.passed.uncorrelated++;
    if (pValues[2] >= LEVEL) this.passed.trendless++;
    if (Math.min(...pValues) >= LEVEL / 3) this.passed.all++;
  }
}

const twoSided = (z: number) => 2 * jStat.normal.cdf(-Math.abs(z), 0, 1);

/** Neyman's smooth test with two terms, whose statistic is chi-square with two degrees of freedom. */
function exponentialTest(sums: Float64Array): number {
  return Math.exp(-(12 * sums[LINEAR] ** 2 + 180 * sums[QUADRATIC] ** 2) / (sums[COUNT] - 1) / 2);
}

/** The correlation of neighbouring intervals. Their logarithms keep one long interval from deciding it. */
function correlationTest(sums: Float64Array): number {
  const n = sums[COUNT];
  const mean = sums[LOGS] / n;
  const spread = sums[LOG_SQUARES] - n * mean * mean;
  if (spread < 1e-9 * n) return 1;
  const products = sums[LOG_PRODUCTS] + mean * (sums[FIRST_LOG] + sums[LAST_LOG]) - (n + 1) * mean * mean;
  return twoSided(((products / spread + 1 / n) * n * Math.sqrt(n - 1)) / (n - 2));
}

/** Lewis and Robinson's test: whether references crowd toward one end of the file's life, given their own spread. */
function trendTest(sums: Float64Array): number {
  const n = sums[COUNT];
  const variance = (sums[SQUARES] - sums[TOTAL] ** 2 / n) / (n - 1);
  if (variance <= 1e-9 * (sums[TOTAL] / n) ** 2) return 1;
  return twoSided((sums[TOTALS] - ((n - 1) * sums[TOTAL]) / 2) / Math.sqrt((variance * n * (n * n - 1)) / 12));
}
