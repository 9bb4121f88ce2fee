import { movesOf, unbeaten } from '../replay/tiers/cloud/rule-groups.js';
import { movesOnBlob, turnOn } from '../replay/tiers/due.js';
import type { FileHistories, Kin } from '../replay/tiers/histories/file-histories.js';
import { type HistoryBill, HistoryBiller } from '../replay/tiers/histories/history-biller.js';
import type { Move } from '../replay/tiers/layout.js';
import { RuleSet } from '../replay/tiers/rule-set.js';
import { checkpoint } from '../support/abort.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import type { Choice, Choices } from './choices.js';
import { type BilledDays, BillSum } from './history-outcome.js';
import { ROUNDING } from './target.js';
import type { ThresholdSpace } from './threshold-space.js';
import type { Outcome, Trials } from './trials.js';

/** Files under the same rules, with the blocks that those are in and the moves that no choice changes. */
interface Part {
  kin: Kin;
  blocks: number[];
  kept: readonly Move[];
  /** All its moves, by the choices for its blocks. Parts that differ only in their files share them. */
  moves: Map<number | string, readonly Move[]>;
  bills: Map<number | string, HistoryBill>;
  current: HistoryBill | undefined;
}

export interface Billing {
  /** At least the trace's own. */
  days: number;
  tailAccessTime?: number;
}

/** Trials that bill only the files which a changed rule covers, each from its own history. */
export class HistoryTrials implements Trials {
  private readonly biller: HistoryBiller;
  private readonly days: BilledDays;
  private readonly parts: Part[];
  private readonly partsOf: Part[][];
  private choices: Choice[] = [];
  private total: BillSum;

  constructor(
    private readonly histories: FileHistories,
    { layout, blocks, filters }: ThresholdSpace,
    private readonly kinds: readonly Choices[],
    { days, tailAccessTime = Infinity }: Billing,
  ) {
    const { start, end, kins } = histories;
    const own = (end - start) / SECONDS_PER_DAY;
    this.days = { own, beyond: Math.max(0, days - own) };
    const until = days > own ? start + days * SECONDS_PER_DAY : end;
    this.biller = new HistoryBiller(histories, layout, until, tailAccessTime * (1 + ROUNDING));
    this.total = new BillSum(this.days);
    const common = filters ? new RuleSet(layout).common : [];
    const alike = new Map<Choices, Part['moves']>();
    this.parts = kins.map((kin) => {
      const own = filters ? kin.rules.map((at) => filters[at]) : [];
      const unsearched = own.flatMap(({ rule, block }) => (block === undefined ? movesOf(rule, layout.tiers) : []));
      const searched = filters ? [...new Set(own.flatMap(({ block }) => block ?? []))] : [0];
      const kind = searched.length === 1 && unsearched.length === 0 && !kin.untiered ? kinds[searched[0]] : undefined;
      const moves = (kind && alike.get(kind)) ?? new Map();
      if (kind) alike.set(kind, moves);
      return { kin, blocks: searched, kept: [...common, ...unsearched], moves, bills: new Map(), current: undefined };
    });
    this.partsOf = blocks.map(() => []);
    for (const part of this.parts) for (const block of part.blocks) this.partsOf[block].push(part);
  }

  /** Whether any of the block's files stand for others. */
  thins(block: number): boolean {
    return this.partsOf[block].some(({ kin }) => kin.factors);
  }

  async standAt(choices: readonly Choice[]): Promise<Outcome> {
    this.choices = [...choices];
    this.total = new BillSum(this.days);
    for (const part of this.parts) {
      await checkpoint();
      part.current = this.billOf(part);
      this.total.add(part.current);
    }
    return this.total;
  }

  change(block: number, choice: Choice): void {
    if (choice === this.choices[block]) return;
    this.total = this.without(block);
    this.choices[block] = choice;
    for (const part of this.partsOf[block]) {
      part.current = this.billOf(part);
      this.total.add(part.current);
    }
  }

  async outcomes(block: number, choices: readonly Choice[]): Promise<Outcome[]> {
    const rest = this.without(block);
    const outcomes: Outcome[] = [];
    for (const choice of choices) {
      const total = new BillSum(this.days).add(rest);
      for (const part of this.partsOf[block]) total.add(this.billOf(part, block, choice));
      outcomes.push(total);
    }
    await checkpoint();
    return outcomes;
  }

  private without(block: number): BillSum {
    const rest = new BillSum(this.days).add(this.total);
    for (const { current } of this.partsOf[block]) if (current) rest.add(current, -1);
    return rest;
  }

  /** Under the current choices, but for `choice` in the `changed` block. */
  private billOf(part: Part, changed = -1, choice?: Choice): HistoryBill {
    const { kin, blocks, bills } = part;
    const choices = blocks.map((block) => (block === changed && choice ? choice : this.choices[block]));
    const key = choices.length === 1 ? choices[0].id : String(choices.map(({ id }) => id));
    const known = bills.get(key);
    if (known) return known;
    const moves = part.moves.get(key) ?? this.movesOf(part, choices);
    part.moves.set(key, moves);
    const bill = this.biller.billOf(kin, moves);
    bills.set(key, bill);
    return bill;
  }

  private movesOf({ kin, blocks, kept }: Part, choices: readonly Choice[]): readonly Move[] {
    const moves = [...kept, ...blocks.flatMap((block, at) => this.kinds[block].movesOf(choices[at]))];
    turnOn(moves, this.histories.formerCommon, this.histories.start);
    return movesOnBlob(unbeaten(moves), kin.untiered);
  }
}
