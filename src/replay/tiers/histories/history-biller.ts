import { Op } from '../../../trace/batch.js';
import { NOWHERE } from '../file-facts.js';
import type { Layout, Move } from '../layout.js';
import { Counts } from './counts.js';
import { type FileHistories, type Kin, Life, OPS, Row } from './file-histories.js';
import { LoneOperations } from './lone-operations.js';
import { ageThatOutgrows } from './outgrown.js';

const { read: READ, write: WRITE, create: CREATE } = Op;
const { time: TIME, size: SIZE, sent: SENT, opAndDetail: OP, width: WIDTH } = Row;
const [LIFE, OP_CODES] = [{ ...Life }, OPS];

/** The cost of all the time that was billed, and the counts of the trace's own days and of those beyond. */
export interface HistoryBill {
  cost: number;
  own: Counts;
  beyond: Counts;
}

/** The bill for a kin's first so many `lives` under these moves. */
interface Oldest {
  moves: readonly Move[];
  lives: number;
  bill: HistoryBill;
}

const NO_BILL: HistoryBill = { cost: 0, own: new Counts(), beyond: new Counts() };
const copyOf = ({ cost, own, beyond }: HistoryBill) => ({ cost, own: own.copy(), beyond: beyond.copy() });

/** Bills files one at a time. Beyond the trace's end it is played again, as `repeated` does for a replay. */
export class HistoryBiller extends LoneOperations {
  private readonly uncounted = new Counts();
  private readonly oldest = new Map<Kin, Oldest>();
  private bill = copyOf(NO_BILL);
  private newMoves: readonly Move[] = [];
  protected isWarmingUp = false;
  /** Leaves out each read and write but a file's first row, which alone tells of the file. */
  protected skipsUse = false;

  /** It bills up to the time `until`, and counts waits of over `waitLimit` seconds as late. */
  constructor(
    private readonly histories: FileHistories,
    layout: Layout,
    protected readonly until = histories.end,
    waitLimit = Infinity,
  ) {
    super(layout, histories.start);
    this.waitLimit = waitLimit;
  }

  /** It is quickest when the ages in the moves fall from one call to the next. */
  billOf(kin: Kin, moves: readonly Move[]): HistoryBill {
    const last = this.oldest.get(kin);
    const age = last ? ageThatOutgrows(last.moves, moves) : Infinity;
    const isOldEnough = (at: number) => this.histories.lives[kin.lives[at] * LIFE.width + LIFE.age] >= age;
    const known = last && last.lives > 0 && isOldEnough(last.lives - 1) ? last : { lives: 0, bill: NO_BILL };
    this.bill = copyOf(known.bill);
    this.newMoves = moves;
    let done = known.lives;
    while (done < kin.lives.length && isOldEnough(done)) this.follow(kin, done++);
    this.oldest.set(kin, { moves, lives: done, bill: done === known.lives ? known.bill : copyOf(this.bill) });
    while (done < kin.lives.length) this.follow(kin, done++);
    return this.bill;
  }

  /** The file is there when the bill ends. */
  protected outlast(): void {}

  private follow({ lives: members, factors, formerMoves }: Kin, member: number): void {
    const life = members[member];
    this.factor = factors ? factors[member] : 1;
    const { start, end, lives, rows, firstRow } = this.histories;
    const { until } = this;
    const at = life * LIFE.width;
    const first = firstRow[life] * WIDTH;
    const last = firstRow[life + 1] * WIDTH;
    const begin = lives[at + LIFE.begin];
    if (lives[at + LIFE.end] < start) return;
    const isNew = begin >= start && lives[at + LIFE.place] === NOWHERE && rows[first + OP] % OP_CODES === CREATE;
    this.isWarmingUp = begin < start;
    this.open(at, this.isWarmingUp ? formerMoves : this.newMoves, this.isWarmingUp ? this.uncounted : this.bill.own);
    this.play(first, last, 0);
    if (until > end && lives[at + LIFE.end] === Infinity) {
      this.advanceTo(end);
      this.counts = this.bill.beyond;
      let counted = first;
      while (counted < last && rows[counted + TIME] < start) counted += WIDTH;
      for (let shift = end - start; !isNew && counted < last && start + shift < until; shift += end - start)
        this.play(counted, last, shift);
    }
    this.close(at, 0);
    for (let shift = end - start; isNew && until > end && begin + shift <= until; shift += end - start) {
      this.open(at, this.newMoves, this.bill.beyond);
      this.play(first, last, shift);
      this.close(at, shift);
    }
  }

  private open(at: number, moves: readonly Move[], counts: Counts): void {
    const { lives } = this.histories;
    this.moves = moves;
    this.counts = counts;
    this.cost = 0;
    this.weight = lives[at + LIFE.weight];
    this.files = this.weight * this.factor;
    this.paidTo = Math.max(this.start, lives[at + LIFE.begin]);
    this.now = lives[at + LIFE.begin];
    this.resize(lives[at + LIFE.size]);
    this.place = lives[at + LIFE.place] | 0;
    this.since = lives[at + LIFE.since];
    this.written = this.created = lives[at + LIFE.born];
    this.lastUse = lives[at + LIFE.lastUse];
    this.moved = lives[at + LIFE.moved];
    this.returned = -Infinity;
    this.isExpired = false;
    this.watch();
  }

  private play(first: number, last: number, shift: number): void {
    const { rows } = this.histories;
    for (let at = first; at < last; at += WIDTH) {
      const now = rows[at + TIME] + shift;
      if (now > this.until) return;
      const code = rows[at + OP] | 0;
      const op = code % OP_CODES;
      if (this.skipsUse && op !== CREATE && (this.place !== NOWHERE || this.isExpired)) continue;
      this.advanceTo(now);
      const detail = (code / OP_CODES) | 0;
      if (op === READ) this.read(rows[at + SIZE], rows[at + SENT], detail);
      else if (op === WRITE) this.write(rows[at + SIZE]);
      else this.create(rows[at + SIZE], detail - 1);
    }
  }

  private close(at: number, shift: number): void {
    const { lives } = this.histories;
    const end = lives[at + LIFE.end] + shift;
    const now = Math.min(end, this.until);
    this.advanceTo(now);
    if (end > now) this.outlast();
    // Only a delete owes the rest of a minimum stay.
    if (end > now || !lives[at + LIFE.isDeleted]) this.since = -Infinity;
    this.discard();
    this.bill.cost += this.cost;
  }

  private advanceTo(now: number): void {
    if (this.isWarmingUp && now >= this.start) {
      this.runUntil(this.start);
      this.isWarmingUp = false;
      this.cost = 0;
      this.counts = this.bill.own;
      this.moves = this.newMoves;
      this.watch();
    }
    this.runUntil(now);
  }
}
