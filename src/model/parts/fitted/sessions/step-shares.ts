import { IDLE_BANDS, inBand, STEP_KINDS } from './bands.js';
import type { Sessions } from './schema.js';

const KINDS = STEP_KINDS.length;
const HABITS = STEP_KINDS.indexOf('habit');
/** So many steps of a kind may be owed by chance. Only beyond that do they move an event. */
const SLACK = 4;
/** Steps that could not be made are forgiven beyond this many in one band, and this many in all together. */
const [MOST_OWED, MOST_OWED_IN_ALL] = [24, 240];
/** What a step that all bands owe together counts for in each. It can outweigh the band's own. */
const IN_ALL = 0.2;
/** Habits are far short once they lack this share of all steps. */
const FAR_SHORT = 0.03;
/** Owing this many steps of a kind is worth taking the last of the near events in place of the first. */
const OWED_PER_REACH = 4;

/** False where a fit found that one file says nothing of the next. */
export function hasSteps({ allSteps, steps, interruptedSteps }: Sessions): boolean {
  return Object.keys({ ...allSteps, ...steps, ...interruptedSteps }).length > 0;
}

/** The log's share of each kind of step, in rows for each band of idleness: without an interruption, and then with one. The last row is for all steps. */
export function stepTargets({ allSteps, steps, interruptedSteps = steps }: Sessions): Float64Array {
  const rows = [steps, interruptedSteps].flatMap((own) =>
    Array.from({ length: IDLE_BANDS }, (_, band) =>
      STEP_KINDS.map((kind) => (own[kind] ? inBand(own[kind], band) : Number.NaN)),
    ),
  );
  const all: Partial<Record<string, number>> = allSteps;
  return Float64Array.from([...rows.flat(), ...STEP_KINDS.map((kind) => all[kind] ?? Number.NaN)]);
}

/**
 * Counts how many steps of each kind a set of users owes to the log's shares, and values the next step by that. This is
 * herding (Welling 2009): the shares come out right without a search for weights.
 */
export class StepShares {
  /** What each kind of step is worth now. */
  private readonly worth = new Float64Array(KINDS);
  private readonly owed: Float64Array;
  /** Over all bands, so that one makes up for what another cannot give. */
  private readonly allOwed = new Float64Array(KINDS);
  /** What the best possible step would be worth. */
  mostWorth = 0;
  private row = 0;
  private steps = 0;
  private habitsOwed = 0;

  constructor(private readonly targets: Float64Array) {
    this.owed = new Float64Array(targets.length);
  }

  /** Gets ready for a step, and gives the kinds that are worth anything. */
  begin(band: number, isInterrupted: boolean): number {
    const { worth, owed, allOwed } = this;
    this.row = ((isInterrupted ? IDLE_BANDS : 0) + band) * KINDS;
    const { row } = this;
    let kinds = 0;
    this.mostWorth = 0;
    for (let kind = 0; kind < KINDS; kind++) {
      const steps = owed[row + kind] + IN_ALL * allOwed[kind];
      worth[kind] = (steps > SLACK ? steps - SLACK : steps < -SLACK ? steps + SLACK : 0) / OWED_PER_REACH;
      if (worth[kind] > 0) this.mostWorth += worth[kind];
      if (worth[kind] !== 0) kinds |= 1 << kind;
    }
    return kinds;
  }

  /** Whether the steps to usual successors have long fallen short of the log's share. */
  get lacksHabits(): boolean {
    return this.habitsOwed > FAR_SHORT * this.steps;
  }

  /** Trades blur the miss ratios a little, which a log with next to no habits has no reason to bear. */
  get needsTrades(): boolean {
    return !(this.targets[this.targets.length - KINDS + HABITS] < FAR_SHORT);
  }

  /** Whether more habits are owed in steps without an interruption than in those with one. */
  wantsNoBreak(band: number): boolean {
    return this.owed[band * KINDS + HABITS] > this.owed[(IDLE_BANDS + band) * KINDS + HABITS] + SLACK;
  }

  worthOf(kinds: number): number {
    let total = 0;
    for (let left = kinds; left !== 0; left &= left - 1) total += this.worth[31 - Math.clz32(left & -left)];
    return total;
  }

  /** Counts the step that was begun. */
  count(kinds: number): void {
    const { targets, owed, allOwed, row } = this;
    this.steps++;
    this.habitsOwed += targets[targets.length - KINDS + HABITS] - ((kinds >> HABITS) & 1);
    for (let kind = 0; kind < KINDS; kind++) {
      const made = (kinds >> kind) & 1;
      owed[row + kind] = within(owed[row + kind] + targets[row + kind] - made, MOST_OWED);
      allOwed[kind] = within(allOwed[kind] + targets[targets.length - KINDS + kind] - made, MOST_OWED_IN_ALL);
    }
  }
}

/** A kind without a target has NaN here, and nothing is owed of it. */
function within(steps: number, most: number): number {
  return steps > most ? most : steps < -most ? -most : steps || 0;
}
