import type { EventBatch } from '../../trace/batch.js';
import type { FileWeights } from '../../trace/sampling/weights.js';
import type { CountedPeriod } from '../engines/counted-period.js';
import type { Disk, DiskSpec } from '../engines/disk.js';
import { blankAccess } from '../engines/engine.js';
import type { PresentFiles } from '../engines/present-files.js';
import { makesDirty } from '../engines/rules.js';
import type { Steps } from '../engines/steps.js';
import type { RecallingStorage } from '../engines/storage.js';
import { Tally } from '../engines/tally.js';
import { NO_FILE } from '../structures/file-queue.js';
import type { TapeCalls } from '../tape/tape-call.js';
import { Expiries, type LifecycleSummary, summaryOf } from './cloud/lifecycle-summary.js';
import { FileFacts, NOWHERE } from './file-facts.js';
import { FileOperations } from './file-operations.js';
import { FileRules } from './file-rules.js';
import type { Layout } from './layout.js';
import type { UnknownTier } from './listed-tiers.js';
import { RestoredCopies } from './restored-copies.js';
import { RuleClock } from './rule-clock.js';
import { SwitchLog } from './switch/switch-log.js';
import { TierLedger, TierUse } from './tier-ledger.js';
import { type Level, TierStack } from './tier-stack.js';
import { Waits } from './waits.js';

/** Seconds. */
const INSTANT = 1e-3;

/** A hierarchy as the event engine sees it. It puts the parts together, and hands each event to `operations`. */
export class TieredStorage implements RecallingStorage {
  readonly access = blankAccess();
  readonly disk: Disk | undefined;
  readonly presentOrder: 'seen' | 'born';
  readonly levels: readonly Level[];
  readonly waits: Waits;
  readonly log: SwitchLog | undefined;
  private readonly operations: FileOperations;
  private readonly facts: FileFacts;
  private readonly rules: FileRules;
  private readonly clock: RuleClock;
  private readonly stack: TierStack;
  private readonly restored: RestoredCopies;

  /** `limits` has an item for each tier. */
  constructor(
    readonly layout: Layout,
    limits: readonly (DiskSpec | undefined)[],
    private readonly period: CountedPeriod,
    libraries: TapeCalls | undefined,
    readonly weights: FileWeights | undefined = undefined,
  ) {
    this.facts = new FileFacts(this.access, weights);
    const ledgers = layout.tiers.map((tier) => new TierLedger(tier, layout.monitoring, period, weights));
    this.waits = new Waits(layout.tiers, libraries, this.facts, period);
    this.stack = new TierStack(ledgers, limits, this.facts, this.waits);
    this.levels = this.stack.levels;
    this.disk = this.levels[0].disk;
    this.rules = new FileRules(layout, this.facts);
    this.restored = new RestoredCopies(this.levels, this.facts, period);
    this.clock = new RuleClock(this.rules, this.stack, this.facts, this.restored);
    this.operations = new FileOperations(layout, this.facts, this.stack, this.clock, this.restored);
    this.log = layout.billsByDay
      ? new SwitchLog(layout, this.levels, this.facts, this.rules, this.restored)
      : undefined;
    this.presentOrder = limits.find((limit) => limit)?.presentOrder ?? 'seen';
  }

  get tally(): Tally {
    return this.stack.tally;
  }

  get now(): number {
    return this.facts.now;
  }

  get smallFiles(): readonly number[] {
    return this.stack.smallFiles;
  }

  reserve({ fileCount, next }: EventBatch): void {
    if (fileCount <= this.facts.place.length) return;
    this.facts.reserve(fileCount, next !== undefined);
    const parts = [this.clock, this.restored, this.waits, ...this.levels.flatMap(({ ledger, disk }) => [ledger, disk])];
    for (const part of parts) part?.reserve(this.facts.place.length);
  }

  warm(files: Int32Array, from: number, to: number): void {
    this.disk?.warm(files, from, to);
    this.facts.warm(files, from, to);
    this.waits.warm(files, from, to);
    for (const { ledger } of this.levels) if (ledger.files > 0) ledger.warm(files, from, to);
  }

  advanceTo(time: number): void {
    const { facts } = this;
    facts.newcomer = NO_FILE;
    if (time === facts.now) return;
    if (this.log) this.closeDaysBefore(time, this.log);
    this.clock.runUntil(time);
    facts.now = time;
  }

  private closeDaysBefore(time: number, log: SwitchLog): void {
    while (log.endOfDay < time) {
      this.clock.runUntil(log.endOfDay);
      this.facts.now = log.endOfDay;
      log.closeDay();
    }
  }

  startCounting(): void {
    this.stack.tally = new Tally(0);
    this.clock.expiries = new Expiries();
    for (const { ledger, disk } of this.levels) {
      ledger.use = new TierUse();
      disk?.startCounting();
    }
    this.log?.begin();
    if (!this.rules.switchOver()) return;
    for (const [file, place] of this.facts.place.entries()) {
      if (place === NOWHERE) continue;
      this.log?.meet(file);
      this.clock.watch(file);
    }
  }

  reference(batch: EventBatch, row: number): boolean {
    if (!this.rules.meet(batch, row)) {
      this.operations.failRead(batch.weight[row]);
      // Nothing is recalled, so there is no miss to prefetch on.
      return true;
    }
    const { file, size, op, sent, parts } = batch;
    const isWrite = makesDirty(op[row]);
    this.waits.meet(batch, row);
    this.facts.expect(file[row]);
    const isWhole = isWrite || Number.isNaN(sent[row]);
    const isHit =
      (isWhole && !isWrite && this.operations.readInFirstTier(file[row], size[row])) ||
      this.operations.reference(file[row], size[row], isWrite, isWhole ? size[row] : sent[row]);
    if (!isWrite) this.levels[0].ledger.use.bytesSent += isWhole ? size[row] : sent[row];
    if (parts[row] > 1 && !isWrite) this.operations.billFurtherRanges(file[row], parts[row] - 1);
    return isHit;
  }

  create(batch: EventBatch, row: number): void {
    this.rules.meet(batch, row);
    this.waits.meet(batch, row);
    this.facts.expect(batch.file[row]);
    this.operations.create(batch.file[row], batch.size[row]);
  }

  discard(file: number): void {
    this.operations.discard(file);
    this.rules.forget(file);
  }

  notePresent(batch: EventBatch, row: number): void {
    this.rules.meet(batch, row);
    this.waits.meet(batch, row);
  }

  place(present: PresentFiles): Steps {
    return this.stack.load(present, (file) => {
      this.facts.expect(file);
      this.operations.present(file, this.access);
      if (present.isOpening && this.log?.hasBegun) this.log.meet(file);
    });
  }

  sizeOf(file: number): number {
    return this.facts.size[file];
  }

  recallAhead(file: number): boolean {
    return this.operations.recallAhead(file);
  }

  /** How a provider's own rules met the trace, if the hierarchy has any. */
  lifecycleSummary(): LifecycleSummary | undefined {
    const { layout, rules, clock } = this;
    return layout.lifecycle && rules.groups && summaryOf(layout, layout.lifecycle, rules.groups, clock.expiries);
  }

  get unknownTiers(): UnknownTier[] {
    return this.rules.listed.unknown;
  }

  /** The tally's capacity is left for the caller. */
  finish(): Tally {
    const { tally } = this.stack;
    // A listing alone has no later event, before which the moves that are due would be made.
    if (this.period.seconds === 0 && (this.rules.listed.isInUse || this.layout.switchedFrom))
      this.clock.runUntil(this.facts.now + INSTANT);
    this.restored.billAll();
    this.log?.closeDay();
    this.waits.finish();
    for (const { ledger } of this.levels) ledger.sumUpTo(this.facts.now);
    if (this.disk?.earlyMigrations !== undefined) tally.earlyMigrations = this.disk.earlyMigrations;
    return tally;
  }
}
