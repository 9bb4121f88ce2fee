import type { EventBatch } from '../../../trace/batch.js';
import { sizeOfOne } from '../../../trace/sampling/weights.js';
import { type Lifecycle, type Move, moveTo, type Tier } from '../layout.js';
import { encoded, Name } from './names.js';
import { PrefixTree } from './prefix-tree.js';
import type { CloudRule } from './provider.js';

/** The files whose names meet the same rules. */
interface Group {
  id: number;
  /** The group of those that also meet a further rule, by that rule's place. */
  narrower: Map<number, Group>;
}

interface Filter {
  rule: number;
  suffixes: Uint8Array[];
  moves: Move[];
}

/** Sorts files into groups by the filters that their names meet, and counts the files under each rule. */
export class RuleGroups {
  /** The moves for each group's files. */
  readonly moves: (readonly Move[])[];
  /** The rules that each group's names meet. */
  readonly rules: (readonly number[])[] = [[]];
  readonly filesByRule: number[];
  filesUnderNoRule = 0;
  private readonly name = new Name();
  private readonly root: Group = { id: 0, narrower: new Map() };
  private readonly filters = new PrefixTree<Filter>();
  /** If no rule looks at names, they all cover every file. */
  private readonly forAnyName: Filter[] | undefined;
  private readonly bucket: Uint8Array | undefined;

  /** `common` are the moves that every file has. */
  constructor(
    private readonly lifecycle: Lifecycle,
    tiers: readonly Tier[],
    common: readonly Move[],
  ) {
    this.moves = [common];
    this.filesByRule = lifecycle.rules.map(() => 0);
    this.bucket = lifecycle.bucket === undefined ? undefined : encoded(`${lifecycle.bucket}/`);
    // Many rules differ only in their names, and sharing their moves keeps those in the processor's cache.
    const known = new Map<string, Move[]>();
    let readsNames = this.bucket !== undefined;
    for (const [index, rule] of lifecycle.rules.entries()) {
      const { enabled, actions, prefixes, suffixes } = rule;
      if (!enabled || actions.length === 0) continue;
      const key = JSON.stringify(actions);
      const filter = { rule: index, suffixes: suffixes.map(encoded), moves: known.get(key) ?? movesOf(rule, tiers) };
      known.set(key, filter.moves);
      for (const prefix of prefixes.length > 0 ? prefixes : ['']) this.filters.add(encoded(prefix), filter);
      readsNames ||= prefixes.length + suffixes.length > 0;
    }
    this.forAnyName = readsNames ? undefined : this.filters.find(encoded(''), 0, 0);
  }

  /** The group of a file that is met for the first time. */
  add(batch: EventBatch, row: number): number {
    const weight = batch.weight[row];
    const size = sizeOfOne(batch.size[row], weight);
    let group = this.root;
    let isUnderRule = false;
    for (const { rule, moves } of this.forAnyName ?? this.filtersMet(batch, row)) {
      group = this.narrowed(group, rule, moves);
      // A size can change, so each move checks it again when it falls due.
      if (!moves.some(({ minimumSize, maximumSize }) => size >= minimumSize && size <= maximumSize)) continue;
      this.filesByRule[rule] += weight;
      isUnderRule = true;
    }
    if (!isUnderRule) this.filesUnderNoRule += weight;
    return group.id;
  }

  /** In the order of the rules. */
  private filtersMet({ names }: EventBatch, row: number): Filter[] {
    const { name } = this;
    name.turnTo(names, row);
    if (this.bucket && !name.has(this.bucket, name.keyStart('after-root'))) return [];
    const key = name.keyStart(this.lifecycle.keys ?? 'whole');
    const found = name.prefixesIn(this.filters, key);
    const each = found.length > 1 ? [...new Set(found)].sort((a, b) => a.rule - b.rule) : found;
    return each.filter(
      ({ suffixes }) => suffixes.length === 0 || suffixes.some((suffix) => name.endsWith(suffix, key)),
    );
  }

  private narrowed(group: Group, rule: number, moves: readonly Move[]): Group {
    let narrower = group.narrower.get(rule);
    if (!narrower) {
      narrower = { id: this.moves.push(unbeaten([...this.moves[group.id], ...moves])) - 1, narrower: new Map() };
      this.rules.push([...this.rules[group.id], rule]);
      group.narrower.set(rule, narrower);
    }
    return narrower;
  }
}

/** Without the moves that another wins over, for the same files at the same time. */
export function unbeaten(moves: readonly Move[]): readonly Move[] {
  if (moves.every(({ beats }) => !beats)) return moves;
  const beats = (one: Move, other: Move) =>
    one.beats?.includes(other.to) &&
    one.age === other.age &&
    one.date === other.date &&
    one.minimumSize <= other.minimumSize &&
    one.maximumSize >= other.maximumSize;
  return moves.filter((move) => !moves.some((other) => beats(other, move)));
}

export function movesOf({ actions }: CloudRule, tiers: readonly Tier[]): Move[] {
  const indexOf = (name: string) => tiers.findIndex((tier) => tier.name === name);
  return actions.map(({ tier, from, beats, ...conditions }) => {
    const to = tier === undefined ? tiers.length : indexOf(tier);
    return moveTo(to, { ...conditions, beats: beats?.map(indexOf), from: from?.map(indexOf) ?? tiers[to]?.rule?.from });
  });
}
