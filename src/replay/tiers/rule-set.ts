import { grown } from '../../support/arrays.js';
import type { EventBatch } from '../../trace/batch.js';
import { RuleGroups } from './cloud/rule-groups.js';
import { type Layout, type Move, moveTo } from './layout.js';

/** The moves of one layout: by its tiers' own rules, and by a provider's. */
export class RuleSet {
  readonly groups: RuleGroups | undefined;
  /** The moves that every file has. */
  readonly common: readonly Move[];
  private group = new Int32Array(0);

  constructor(readonly layout: Layout) {
    const { tiers, lifecycle } = layout;
    this.common = tiers.flatMap(({ rule, minimumSize }, to) =>
      rule && Math.max(rule.idle, rule.age) < Infinity
        ? moveTo(to, { ...rule, sinceMove: rule.stay, minimumSize: Math.max(minimumSize, rule.minimumSize) })
        : [],
    );
    this.groups = lifecycle && new RuleGroups(lifecycle, tiers, this.common);
  }

  reserve(files: number): void {
    if (this.groups) this.group = grown(this.group, files);
  }

  /** Call it for a file's first row. */
  add(batch: EventBatch, row: number): void {
    if (this.groups) this.group[batch.file[row]] = this.groups.add(batch, row);
  }

  groupOf(file: number): number {
    return this.groups ? this.group[file] : 0;
  }

  movesOf(file: number): readonly Move[] {
    return this.groups ? this.groups.moves[this.group[file]] : this.common;
  }
}
