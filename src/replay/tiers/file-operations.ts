import { sizeOfOne } from '../../trace/sampling/weights.js';
import { CLEAN, countMigration, countReference, DIRTY, MIGRATED, UNKNOWN } from '../engines/rules.js';
import type { Access } from '../policy.js';
import { homeOfNewContents, sparesRestore } from './charges.js';
import { type FileFacts, NOWHERE } from './file-facts.js';
import type { Layout, Tier } from './layout.js';
import type { RestoredCopies } from './restored-copies.js';
import type { RuleClock } from './rule-clock.js';
import type { TierStack } from './tier-stack.js';

/** What each operation of a trace does in a hierarchy. A reference is a miss unless the first tier serves it. */
export class FileOperations {
  constructor(
    private readonly layout: Layout,
    private readonly facts: FileFacts,
    private readonly stack: TierStack,
    private readonly clock: RuleClock,
    private readonly restored: RestoredCopies,
  ) {}

  /** What `reference` comes to for most events: a whole read of a file in the first tier. Says whether it was one. */
  readInFirstTier(file: number, size: number): boolean {
    const { facts, stack } = this;
    if (facts.place[file] !== 0 || size !== facts.size[file]) return false;
    const { ledger, disk } = stack.levels[0];
    const { use, tier } = ledger;
    facts.lastUse[file] = facts.now;
    if (disk) stack.hit(file, size);
    const weight = facts.weights.of(file);
    stack.waits.reference(file, 0, size, tier.latency + sizeOfOne(size, weight) / tier.bandwidth);
    use.reads += weight;
    use.bytesRead += size;
    use.references += weight;
    countReference(stack.tally, size, CLEAN, weight);
    return true;
  }

  /** Says whether it was a hit. `sent` is the part of the file that was really moved. */
  reference(file: number, size: number, isWrite: boolean, sent: number): boolean {
    const { facts, stack } = this;
    const isCold = facts.place[file] === NOWHERE;
    if (isCold) {
      stack.levels[0].ledger.use.bytesFound += size;
      stack.begin(file, size, facts.now, facts.now);
      stack.enter(file, stack.whereFirstMet(file, this.layout.firstMetIn), -Infinity);
    }
    const from = facts.place[file];
    const isResized = size !== facts.size[file];
    const action = isWrite ? 'move' : this.clock.rules.onRead(file, from);
    if (isResized) this.restored.billSoFar(file);
    const restoreWait = this.restored.wait(file);
    const needsNoRestore = sparesRestore(action, sent, size);
    const servedBy = needsNoRestore || restoreWait === 0 ? 0 : from;
    if (isWrite) {
      stack.levels[0].ledger.use.bytesRewritten += size;
      this.restored.drop(file);
      stack.leave(file, from + 1);
      facts.written[file] = facts.now;
    }
    facts.lastUse[file] = facts.now;
    const isRecall = this.serve(file, size, isWrite, needsNoRestore ? 'stay' : action);
    const { use, tier } = stack.levels[servedBy].ledger;
    const awaitsRestore = restoreWait > 0 && servedBy > 0;
    const isRead = !isWrite || servedBy > 0;
    const retrieves = isRead && !awaitsRestore && (isRecall || sent > 0 || size === 0);
    const bytes = isRecall ? size : sent;
    const weight = facts.weights.of(file);
    const seconds = (awaitsRestore ? restoreWait : tier.latency) + sizeOfOne(sent, weight) / tier.bandwidth;
    stack.waits.reference(file, servedBy, retrieves ? bytes : Number.NaN, seconds);
    if (isRead) use.reads += weight;
    if (retrieves && sent > 0) use.bytesRead += bytes;
    if (isWrite && facts.place[file] === from) stack.waits.write(file, from);
    this.count(servedBy, size, isCold, isRecall, weight);
    if (isWrite) this.countWrite(file, from > 0);
    if (isCold || isWrite || isResized || from > 0) this.clock.watch(file);
    return servedBy === 0;
  }

  /** A download's later ranges are requests to wherever its first has left the file. */
  billFurtherRanges(file: number, count: number): void {
    const place = this.restored.has(file) ? 0 : this.facts.place[file];
    this.stack.levels[place].ledger.use.reads += count * this.facts.weights.of(file);
  }

  /** A read of a file that a rule has deleted is a request that fails. */
  failRead(weight: number): void {
    this.clock.expiries.expiredReads += weight;
    this.stack.levels[0].ledger.use.reads += weight;
  }

  /** Brings a file to the first tier, or restores it, as a read would. Says whether it did. */
  recallAhead(file: number): boolean {
    const { facts, stack } = this;
    const from = facts.place[file];
    if (from <= 0 || this.restored.has(file)) return false;
    const { use, tier } = stack.levels[from].ledger;
    const size = facts.size[file];
    if (tier.onRead === 'stay' || tier.returnsTo > 0) return false;
    const lastUse = facts.lastUse[file];
    facts.lastUse[file] = facts.now;
    if (tier.onRead === 'restore') this.restored.make(file, from);
    else if (stack.taker(file, size, 0, 1) === 0) {
      if (tier.onRead === 'move') stack.leave(file, from, from + 1);
      stack.enter(file, 0, facts.now);
      this.clock.watch(file);
    } else {
      facts.lastUse[file] = lastUse;
      return false;
    }
    use.reads++;
    use.bytesRead += size;
    use.bytesPrefetched += size;
    stack.waits.prefetch(file, from);
    return true;
  }

  /** Does to the file what its tier does on a reference, and says whether it was brought up. */
  private serve(file: number, size: number, isWrite: boolean, action: Tier['onRead']): boolean {
    const { facts, stack } = this;
    const from = facts.place[file];
    const { ledger } = stack.levels[from];
    const home = isWrite ? homeOfNewContents(this.layout, from) : ledger.tier.returnsTo;
    stack.miss(file, size, from);
    const top = action === 'move' || action === 'copy' ? stack.taker(file, size, home, from) : from;
    const rises = top < from;
    if (rises && action === 'move') stack.leave(file, from, from + 1);
    else if (isWrite) ledger.restartStay(file, facts.size[file], facts.now);
    stack.hit(file, size);
    if (rises) stack.enter(file, top, facts.now);
    if (action !== 'restore' || this.restored.has(file)) return rises;
    this.restored.make(file, from);
    return true;
  }

  private count(servedBy: number, size: number, isCold: boolean, isRecall: boolean, weight: number): void {
    const { use } = this.stack.levels[servedBy].ledger;
    countReference(this.stack.tally, size, servedBy === 0 ? CLEAN : isCold ? UNKNOWN : MIGRATED, weight);
    use.references += weight;
    if (servedBy === 0 || !isRecall) return;
    use.recalls += weight;
    use.bytesRecalled += size;
  }

  /** New contents that come from outside the first tier and land below it have passed it by. */
  private countWrite(file: number, isFromOutside: boolean): void {
    const place = this.facts.place[file];
    this.stack.levels[place].ledger.use.writes += this.facts.weights.of(file);
    if (place > 0 && isFromOutside) countMigration(this.stack.tally, this.facts.size[file], DIRTY);
  }

  create(file: number, size: number): void {
    const { facts, stack } = this;
    const home = this.clock.rules.listed.of(file)?.tier ?? homeOfNewContents(this.layout, facts.place[file]);
    this.discard(file);
    stack.begin(file, size, facts.now, facts.now);
    stack.enter(file, stack.taker(file, size, home), facts.now);
    this.countWrite(file, true);
    this.clock.watch(file);
  }

  discard(file: number): void {
    if (this.facts.place[file] === NOWHERE) return;
    this.restored.drop(file);
    this.clock.cancel(file);
    this.stack.discard(file);
  }

  /** The file starts where it is listed, or else in the tier to which the rules would have moved it by now. */
  present(file: number, { size, born, lastUse }: Access): void {
    if (this.facts.place[file] === NOWHERE) this.stack.levels[0].ledger.use.bytesFound += size;
    // A second listing of a file deletes nothing, so it owes no minimum stay.
    for (const { ledger } of this.stack.levels) if (ledger.holds(file)) ledger.countStayFrom(file, -Infinity);
    this.discard(file);
    this.stack.begin(file, size, born, lastUse);
    this.clock.placeByHistory(file);
    this.clock.watch(file);
  }
}
