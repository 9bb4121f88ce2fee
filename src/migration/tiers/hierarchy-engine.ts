import { type EventBatch, Op } from '../../trace/batch.js';
import type { BatchConsumer } from '../../trace/trace.js';
import type { CountedPeriod } from '../counted-period.js';
import type { EventPolicy } from '../policy.js';
import { PresentFiles } from '../present-files.js';
import { NO_FILE } from '../structures/file-queue.js';
import { Tally } from '../tally.js';
import { AccessTimes } from './access-times.js';
import { FileFacts, NOWHERE } from './file-facts.js';
import type { Layout } from './layout.js';
import { RestoredCopies } from './restored-copies.js';
import { RuleClock } from './rule-clock.js';
import { TierLedger, TierUse } from './tier-ledger.js';
import { blankAccess, TierPolicy } from './tier-policy.js';
import { type Level, TierStack } from './tier-stack.js';

/** The limit on a tier, and the policy that keeps it. */
export interface Limit {
  capacity: number;
  policy: EventPolicy;
  presentOrder?: 'seen' | 'born';
}

/** Replay by event through a hierarchy. A reference is a miss unless the first tier serves it. */
export class HierarchyEngine implements BatchConsumer {
  readonly levels: readonly Level[];
  readonly accessTimes = new AccessTimes();
  private readonly tally = new Tally(0);
  private readonly facts = new FileFacts();
  private readonly clock = new RuleClock();
  private readonly stack: TierStack;
  private readonly restored: RestoredCopies;
  private readonly presentOrder: 'seen' | 'born';
  private present: PresentFiles | undefined = undefined;
  private warm = false;
  private rows = 0;

  /** `limits` has an item for each tier. */
  constructor(
    private readonly layout: Layout,
    limits: readonly (Limit | undefined)[],
    private readonly period: CountedPeriod,
  ) {
    this.levels = limits.map((limit, index) => ({
      ledger: new TierLedger(layout.tiers[index], layout.monitoring.minimumSize, period),
      capacity: limit?.capacity ?? Infinity,
      policy: limit && new TierPolicy(limit.policy, this.facts),
    }));
    this.stack = new TierStack(this.levels, this.facts);
    this.restored = new RestoredCopies(this.levels, this.facts, period);
    this.presentOrder = limits.find((limit) => limit)?.presentOrder ?? 'seen';
  }

  consume(batch: EventBatch): void {
    const { length, time, op, file, size, next } = batch;
    const { facts } = this;
    this.reserve(batch);
    for (let row = 0; row < length; row++) {
      if (this.present && op[row] !== Op.present) this.placePresent(this.present);
      if (time[row] !== facts.now) this.advanceTo(time[row]);
      facts.position = this.rows++;
      if (op[row] === Op.present) {
        this.present ??= new PresentFiles(this.presentOrder);
        this.present.add(batch, row);
        continue;
      }
      if (next) facts.expect(file[row], next.position[row], next.time[row]);
      if (op[row] <= Op.write) this.reference(file[row], size[row], op[row] === Op.write);
      else if (op[row] === Op.create) this.create(file[row], size[row]);
      else this.discard(file[row]);
    }
  }

  /** Ends the replay. The tally's capacity is left for the caller. */
  finish(): Tally {
    if (this.present) this.placePresent(this.present);
    if (!this.warm) this.startCounting();
    this.restored.dropAll();
    for (const { ledger } of this.levels) ledger.sumUpTo(this.facts.now);
    return { ...this.tally, bytesMigrated: this.stack.bytesMigrated, bytesWrittenBack: this.stack.bytesWrittenBack };
  }

  private reserve({ fileCount, next }: EventBatch): void {
    if (fileCount <= this.facts.place.length) return;
    this.facts.reserve(fileCount, next !== undefined);
    const parts = [this.clock, this.restored, ...this.levels.flatMap(({ ledger, policy }) => [ledger, policy])];
    for (const part of parts) part?.reserve(this.facts.place.length);
  }

  private advanceTo(time: number): void {
    if (!this.warm && time >= this.period.start) {
      this.applyRulesBefore(this.period.start);
      this.startCounting();
    }
    this.applyRulesBefore(time);
    this.facts.now = time;
  }

  private startCounting(): void {
    this.warm = true;
    this.stack.bytesMigrated = 0;
    this.stack.bytesWrittenBack = 0;
    for (const { ledger } of this.levels) ledger.use = new TierUse();
  }

  private applyRulesBefore(end: number): void {
    const { clock, facts } = this;
    const { tiers } = this.layout;
    for (let file = clock.take(end); file !== NO_FILE; file = clock.take(end)) {
      facts.now = clock.time;
      let target = tiers.length - 1;
      while (target > facts.place[file] && facts.dueUnder(tiers[target].rule, file) > facts.now) target--;
      if (target > facts.place[file]) this.stack.moveDown(file, target);
      this.setAlarm(file);
    }
  }

  private setAlarm(file: number): void {
    const { facts } = this;
    const { tiers } = this.layout;
    let due = Infinity;
    for (let tier = facts.place[file] + 1; tier < tiers.length; tier++) {
      due = Math.min(due, facts.dueUnder(tiers[tier].rule, file));
    }
    if (due < Infinity) this.clock.wakeBy(file, Math.max(due, facts.now));
  }

  private reference(file: number, size: number, isWrite: boolean): void {
    const { facts, stack } = this;
    const isCold = facts.place[file] === NOWHERE;
    if (isCold) {
      facts.begin(file, size, facts.now, facts.now);
      stack.enter(file, this.layout.firstMetIn, -Infinity);
    }
    const from = facts.place[file];
    const changes = isWrite || size !== facts.size[file];
    const servedBy = this.restored.has(file) ? 0 : from;
    if (changes) {
      this.restored.drop(file);
      stack.leave(file, from + 1);
    }
    facts.lastUse[file] = facts.now;
    if (isWrite) facts.written[file] = facts.now;
    const isRecall = this.serve(file, size, isWrite);
    if (this.warm) this.count(servedBy, size, isWrite, isCold, isRecall);
    if (isWrite) this.countWrite(file, from > 0);
    if (isCold || changes || from > 0) this.setAlarm(file);
  }

  /** Does to the file what its tier does on a reference, and says whether it was brought up. */
  private serve(file: number, size: number, isWrite: boolean): boolean {
    const { facts, stack } = this;
    const from = facts.place[file];
    const { ledger } = this.levels[from];
    const action = isWrite ? 'move' : ledger.tier.onRead;
    const top = stack.fitting(0, size);
    const rises = top < from && (action === 'move' || action === 'copy');
    if (rises && action === 'move') {
      stack.leave(file, from, from + 1);
      facts.size[file] = size;
    } else {
      if (isWrite) ledger.restartStay(file, facts.size[file], facts.now);
      stack.hit(file, size);
    }
    if (rises) stack.enter(file, top, facts.now, true);
    if (action !== 'restore' || this.restored.has(file)) return rises;
    this.restored.make(file, from);
    return true;
  }

  private count(servedBy: number, size: number, isWrite: boolean, isCold: boolean, isRecall: boolean): void {
    const { tally } = this;
    const { use, tier } = this.levels[servedBy].ledger;
    this.accessTimes.add(tier.latency + size / tier.bandwidth);
    tally.references++;
    tally.bytesReferenced += size;
    use.references++;
    if (!isWrite || servedBy > 0) {
      use.reads++;
      use.bytesRead += size;
    }
    if (servedBy === 0) return;
    tally.misses++;
    tally.bytesRecalled += size;
    if (isCold) tally.coldMisses++;
    if (!isRecall) return;
    use.recalls++;
    use.bytesRecalled += size;
  }

  /** New contents that come from outside the first tier and land below it have passed it by. */
  private countWrite(file: number, isFromOutside: boolean): void {
    const place = this.facts.place[file];
    this.levels[place].ledger.use.writes++;
    if (place === 0 || !isFromOutside) return;
    this.stack.bytesMigrated += this.facts.size[file];
    this.stack.bytesWrittenBack += this.facts.size[file];
  }

  private create(file: number, size: number): void {
    const { facts, stack } = this;
    this.discard(file);
    facts.begin(file, size, facts.now, facts.now);
    stack.enter(file, stack.fitting(0, size), facts.now);
    this.countWrite(file, true);
    this.setAlarm(file);
  }

  private discard(file: number): void {
    if (this.facts.place[file] === NOWHERE) return;
    this.restored.drop(file);
    this.clock.cancel(file);
    this.stack.discard(file);
  }

  /** Each file starts in the tier to which the rules would have moved it by now. */
  private placePresent(present: PresentFiles): void {
    this.present = undefined;
    const { facts, stack } = this;
    const { tiers } = this.layout;
    const access = blankAccess();
    const place = (file: number) => {
      this.discard(file);
      facts.begin(file, access.size, access.born, access.lastUse);
      if (facts.next.length > 0) facts.expect(file, access.nextPosition, access.nextTime);
      const ruled = tiers.findLastIndex(({ rule }) => facts.dueUnder(rule, file) < facts.now);
      const tier = stack.fitting(Math.max(ruled, 0), access.size);
      const since = ruled < 0 ? access.born : facts.dueUnder(tiers[ruled].rule, file);
      stack.enter(file, tier, this.levels[tier].policy ? -Infinity : since);
      this.setAlarm(file);
    };
    stack.load(() => present.drain(access, place));
  }
}
