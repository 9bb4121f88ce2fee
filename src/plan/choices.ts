// The values that the thresholds of one block of rules can take together, and the steps from one to the next.
import { movesOf } from '../replay/tiers/cloud/rule-groups.js';
import type { Layout, Move } from '../replay/tiers/layout.js';
import { RuleSet } from '../replay/tiers/rule-set.js';
import { SECONDS_PER_DAY, SECONDS_PER_HOUR } from '../support/time.js';
import { accepted, type RuleBlock, type RuleThreshold, type Setting, type ThresholdSpace } from './threshold-space.js';

const HOURS = [0, 1, 3, 6, 12];
const DAYS = [1, 2, 3, 5, 7, 10, 14, 21, 30, 45, 60, 90, 120, 180, 270, 365, 545, 730, 1095, 1825, 3650];
const LADDER = [...HOURS.map((hours) => hours * SECONDS_PER_HOUR), ...DAYS.map((days) => days * SECONDS_PER_DAY)];

/** A value for each threshold of a block. Equal ones are the same object. */
export interface Choice {
  id: number;
  values: Setting;
  /** They are worked out when first asked for. */
  moves?: readonly Move[];
  steps: (readonly Choice[] | undefined)[];
}

/** The choices of a block, and of all others of its kind. */
export class Choices {
  readonly given: Choice;
  /** The places of the thresholds that are searched. */
  readonly free: number[];
  private readonly known = new Map<string, Choice>();

  /** No file is idle or old for longer than `horizon`. */
  private constructor(
    private readonly own: Pick<ThresholdSpace, 'layout' | 'thresholds'>,
    private readonly block: RuleBlock,
    private readonly horizon: number,
  ) {
    this.free = own.thresholds.flatMap(({ fixed }, at) => (fixed ? [] : at));
    const values = own.thresholds.map(({ given }) => given);
    this.given = this.of(accepted(own, values));
  }

  /** For each block of the space. */
  static in({ layout, thresholds, blocks }: ThresholdSpace, horizon: number): Choices[] {
    const byKind = new Map<string, Choices>();
    return blocks.map((block) => {
      const own = block.places.map((at) => thresholds[at]);
      const kind = `${block.kind} ${own.map(({ given, fixed }: RuleThreshold) => [given, fixed])}`;
      const choices = byKind.get(kind) ?? new Choices({ layout, thresholds: own }, block, horizon);
      byKind.set(kind, choices);
      return choices;
    });
  }

  of(values: Setting): Choice {
    const key = String(values);
    const choice = this.known.get(key) ?? { id: this.known.size, values, steps: [] };
    this.known.set(key, choice);
    return choice;
  }

  /** With the threshold `at` on each step of the ladder, from `never` down. */
  stepsFrom(choice: Choice, at: number): readonly Choice[] {
    if (choice.steps[at]) return choice.steps[at];
    const earliest = this.earliest(at);
    const times = [earliest, ...LADDER.filter((seconds) => seconds > earliest)];
    const steps = [Infinity, ...times.filter((seconds) => seconds < this.horizon).reverse()];
    choice.steps[at] = steps.map((seconds) => this.changed(choice, at, seconds));
    return choice.steps[at];
  }

  /** Read from the rules as they would be written. Under a provider's rules, the service's own moves are not among them. */
  movesOf(choice: Choice): readonly Move[] {
    if (choice.moves) return choice.moves;
    const layout = this.block.layoutWith(choice.values);
    choice.moves =
      layout.lifecycle?.rules.flatMap((rule) => (rule.enabled ? movesOf(rule, layout.tiers) : [])) ??
      new RuleSet(layout).common;
    return choice.moves;
  }

  /** The given rules, with one threshold at a time as soon as it can be. */
  soonestLayouts(): Layout[] {
    return this.free.map((at) => this.block.layoutWith(this.changed(this.given, at, this.earliest(at)).values));
  }

  private changed({ values }: Choice, at: number, seconds: number): Choice {
    return this.of(accepted(this.own, values.with(at, seconds), at));
  }

  private earliest(at: number): number {
    return this.own.layout.tiers[this.own.thresholds[at].tier].rule?.earliest ?? 0;
  }
}

/** The value of every threshold, from a choice for each block. The blocks' thresholds follow each other. */
export function settingOf(choices: readonly Choice[]): Setting {
  return choices.flatMap(({ values }) => values);
}
