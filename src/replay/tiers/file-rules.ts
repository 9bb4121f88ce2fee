import { grown } from '../../support/arrays.js';
import { type EventBatch, Op } from '../../trace/batch.js';
import { birthOfPresent } from '../engines/engine.js';
import type { RuleGroups } from './cloud/rule-groups.js';
import { dueUnder, type FileState, movesOnBlob, returnsOnRead, turnOn } from './due.js';
import type { FileFacts } from './file-facts.js';
import type { Layout, Move, Tier } from './layout.js';
import { type Listed, ListedTiers } from './listed-tiers.js';
import { RuleSet } from './rule-set.js';
import { underFormerRules } from './switch/former-rules.js';

/** Which of a provider's rules cover a file, by their places, and its moves after a switch and before. */
export interface RulesOfFile extends Pick<Listed, 'untiered'> {
  rules: readonly number[];
  moves: readonly Move[];
  formerMoves: readonly Move[];
}

const UNTIERED = [undefined, 'page', 'append'];

/** Which moves each file is subject to, by the tiers' own rules and a provider's, and when they fall due. */
export class FileRules {
  readonly groups: RuleGroups | undefined;
  readonly listed: ListedTiers;
  /** When the file that `placeByHistory` placed last came to its tier. */
  arrival = Number.NaN;
  private readonly tiers: readonly Tier[];
  private readonly own: RuleSet;
  /** The rules before a switch. Without one they are the layout's own. */
  private readonly former: RuleSet;
  private current: RuleSet;
  /** Most rules ask only for what `facts` has, and then the columns below stay empty. */
  private readonly keepsHistory: boolean;
  private readonly state: FileState = {
    place: 0,
    ownSize: 0,
    lastUse: 0,
    written: 0,
    created: -Infinity,
    moved: -Infinity,
  };
  private isMet = new Uint8Array(0);
  private created = new Float64Array(0);
  private moved = new Float64Array(0);
  private returned = new Float64Array(0);
  private expired = new Uint8Array(0);

  constructor(
    layout: Layout,
    private readonly facts: FileFacts,
  ) {
    const { tiers, lifecycle, switchedFrom } = layout;
    this.tiers = tiers;
    this.own = new RuleSet(layout);
    this.former = switchedFrom ? new RuleSet(underFormerRules(layout, switchedFrom)) : this.own;
    this.current = this.former;
    this.groups = this.own.groups;
    this.listed = new ListedTiers(layout, this.former.layout);
    this.keepsHistory =
      (lifecycle ?? switchedFrom) !== undefined || this.own.common.some(({ sinceMove }) => sinceMove > -Infinity);
  }

  get formerCommon(): readonly Move[] {
    return this.former.common;
  }

  of(file: number): RulesOfFile {
    const rules = this.groups?.rules[this.own.groupOf(file)] ?? [];
    const [moves, formerMoves] = [this.own, this.former].map((set) => this.movesOf(file, set));
    return { rules, moves, formerMoves, untiered: this.listed.of(file)?.untiered };
  }

  /** It is the same for two files only if `of` is. */
  keyOf(file: number): number {
    const groups = this.former.groupOf(file) * 2 ** 24 + this.own.groupOf(file);
    return groups * UNTIERED.length + UNTIERED.indexOf(this.listed.of(file)?.untiered);
  }

  lastMoveOf(file: number): number {
    return this.moved[file];
  }

  /** The layout's own rules take over now. Says whether there were others before. */
  switchOver(): boolean {
    if (this.current === this.own) return false;
    this.current = this.own;
    turnOn(this.own.common, this.former.common, this.facts.now);
    return true;
  }

  reserve(files: number): void {
    if (!this.keepsHistory) return;
    for (const rules of [this.own, this.former]) rules.reserve(files);
    this.isMet = grown(this.isMet, files);
    this.created = grown(this.created, files);
    this.moved = grown(this.moved, files);
    this.returned = grown(this.returned, files);
    this.expired = grown(this.expired, files);
  }

  /** Call it before each event but a delete. Says whether the event finds its file, which a rule may have deleted. */
  meet(batch: EventBatch, row: number): boolean {
    const op = batch.op[row];
    if (op >= Op.create) this.listed.note(batch, row);
    if (!this.keepsHistory) return true;
    const file = batch.file[row];
    if (!this.isMet[file]) {
      this.isMet[file] = 1;
      this.own.add(batch, row);
      if (this.former !== this.own) this.former.add(batch, row);
    } else if (op === Op.read) return !this.expired[file];
    else if (op === Op.write && !this.expired[file]) return true;
    this.created[file] = op === Op.present ? birthOfPresent(batch, row) : batch.time[row];
    this.moved[file] = -Infinity;
    this.returned[file] = -Infinity;
    this.expired[file] = 0;
    return true;
  }

  /** The file is deleted, and its id will go to another. */
  forget(file: number): void {
    this.listed.forget(file);
    if (this.keepsHistory) this.isMet[file] = 0;
  }

  noteMove(file: number, to: number, time: number): void {
    if (!this.keepsHistory) return;
    this.moved[file] = time;
    this.expired[file] = Number(to === this.tiers.length);
  }

  /** When a rule next moves the file from `place` to no further than `lowest`, if nothing happens to it first. */
  nextDue(file: number, place: number, lowest = this.tiers.length, moves = this.movesOf(file)): number {
    let due = Infinity;
    const state = this.stateOf(file, place);
    for (const move of moves) if (move.to <= lowest) due = Math.min(due, dueUnder(move, state));
    return due;
  }

  /** Where the file goes at `time`: of the moves that are due, the furthest wins. It is `place` if none is. */
  target(file: number, place: number, time: number, lowest = this.tiers.length, moves = this.movesOf(file)): number {
    let target = place;
    const state = this.stateOf(file, place);
    for (const move of moves) {
      if (move.to > target && move.to <= lowest && dueUnder(move, state) <= time) target = move.to;
    }
    return target;
  }

  /** Where a `present` file is listed, or else the tier to which the rules would have moved it by now. */
  placeByHistory(file: number): number {
    const moves = this.movesOf(file, this.former);
    const byRules = this.follow(file, this.former.layout.newFilesIn, moves);
    const listed = this.listed.of(file);
    if (!listed || (this.former.layout.listedEarlier && byRules > listed.tier)) return byRules;
    return this.placeListed(file, listed, byRules, moves);
  }

  /** The rules tell when a listed file arrived only if they lead to its tier. Otherwise it was uploaded there. */
  private placeListed(file: number, { tier, isWholeClass }: Listed, byRules: number, moves: readonly Move[]): number {
    const { rule, returnsTo } = this.tiers[byRules];
    if (byRules === tier || (isWholeClass && rule?.fixed && returnsTo === tier)) return byRules;
    if (this.keepsHistory) this.moved[file] = -Infinity;
    const ofService = moves.filter(({ fixed }) => fixed);
    if (isWholeClass) return this.follow(file, tier, ofService);
    const { now, written, lastUse } = this.facts;
    this.arrival = written[file];
    // The service has not moved it on, so it has had a read that the listing does not show.
    if (this.nextDue(file, tier, this.tiers.length, ofService) < now)
      lastUse[file] = now - Math.max(0, ofService.find(({ to }) => to === tier)?.idle ?? 0);
    return tier;
  }

  /** Where `moves` have taken a file from `first` by now. It is there, so none has deleted it. */
  private follow(file: number, first: number, moves: readonly Move[]): number {
    const lowest = this.tiers.length - 1;
    this.arrival = this.facts.written[file];
    for (let place = first; ; ) {
      const due = this.nextDue(file, place, lowest, moves);
      if (!(due < this.facts.now)) return place;
      this.arrival = Math.max(this.arrival, due);
      place = this.target(file, place, this.arrival, lowest, moves);
      this.noteMove(file, place, this.arrival);
    }
  }

  /** What the read in hand does to a file in `place`. */
  onRead(file: number, place: number): Tier['onRead'] {
    const { onRead } = this.tiers[place];
    if (!this.current.groups || onRead !== 'stay') return onRead;
    if (!returnsOnRead(this.movesOf(file), place, this.facts.now - this.returned[file])) return onRead;
    this.returned[file] = this.facts.now;
    return 'move';
  }

  private movesOf(file: number, rules = this.current): readonly Move[] {
    return movesOnBlob(rules.movesOf(file), this.listed.of(file)?.untiered);
  }

  /** One object is filled again and again. */
  private stateOf(file: number, place: number): FileState {
    const { state, facts } = this;
    state.place = place;
    state.ownSize = facts.ownSize(file);
    state.lastUse = facts.lastUse[file];
    state.written = facts.written[file];
    if (!this.keepsHistory) return state;
    state.created = this.created[file];
    state.moved = this.moved[file];
    return state;
  }
}
