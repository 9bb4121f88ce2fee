import { recallTraffic } from '../replay/engines/tally.js';
import type { ReplayResult } from '../replay/replay.js';
import { waitAt } from '../replay/tape/wait-summary.js';
import { type HierarchyResult, librariesOf } from '../replay/tiers/hierarchy-result.js';
import { ratio } from '../support/arrays.js';
import { FIT_THE_LISTING } from '../support/caution-words.js';
import { InputError, suggest } from '../support/errors.js';
import { BYTES, type SizeUnit, sizeUnitOf } from '../support/size-unit.js';
import { formatDuration, formatNumber, formatShare } from '../support/units.js';

/** Upper limits, all of which must hold. */
export interface PlanTarget {
  missRatio?: number;
  byteMissRatio?: number;
  /** Bytes recalled a day, prefetches included. */
  traffic?: number;
  /** Bytes recalled or written back a day. */
  totalTraffic?: number;
  /** The mean in seconds. It needs a hierarchy. */
  accessTime?: number;
  /** A percentile in seconds. It needs a hierarchy. */
  tailAccessTime?: number;
  /** Which percentile that is, such as 95; 99 unless given. */
  percentile?: number;
}

export type Replayed = ReplayResult | HierarchyResult;
export type Figure = Exclude<keyof PlanTarget, 'percentile'>;

export const DEFAULT_PERCENTILE = 99;

const perDay = (amount: number, unit: SizeUnit) => `${unit.format(amount)} a day`;

const FIGURES: Record<Figure, { label: string; format: (value: number, unit: SizeUnit) => string }> = {
  missRatio: { label: 'miss ratio', format: formatShare },
  byteMissRatio: { label: 'byte miss ratio', format: formatShare },
  traffic: { label: 'recall traffic', format: perDay },
  totalTraffic: { label: 'total traffic', format: perDay },
  accessTime: { label: 'mean access time', format: formatDuration },
  tailAccessTime: { label: 'percentile access time', format: formatDuration },
};

/** What a replay achieved, in the terms of a target. */
export function figuresOf(result: Replayed, percentile?: number): PlanTarget {
  const { missRatio, byteMissRatio, bytesWrittenBack, days } = result;
  const recalled = recallTraffic(result);
  return {
    missRatio,
    byteMissRatio,
    traffic: ratio(recalled, days),
    totalTraffic: ratio(recalled + bytesWrittenBack, days),
    ...('accessTime' in result && {
      accessTime: result.accessTime.mean,
      tailAccessTime: waitAt(result.accessTime, percentile ?? DEFAULT_PERCENTILE),
    }),
    ...(percentile !== undefined && { percentile }),
  };
}

export function limitsOf({ percentile: _, ...limits }: PlanTarget): [Figure, number][] {
  return Object.entries(limits).filter((entry): entry is [Figure, number] => entry[1] !== undefined);
}

export function limitsWaits({ accessTime, tailAccessTime }: PlanTarget): boolean {
  return (accessTime ?? tailAccessTime) !== undefined;
}

function labelOf(figure: Figure, { percentile = DEFAULT_PERCENTILE }: PlanTarget): string {
  const { label } = FIGURES[figure];
  if (figure !== 'tailAccessTime') return label;
  const ending = /(?<!1)[123]$/.exec(String(percentile))?.[0];
  return `${percentile}${['th', 'st', 'nd', 'rd'][Number(ending ?? 0)]}-${label}`;
}

function checkPercentile({ percentile, tailAccessTime }: PlanTarget): void {
  if (percentile === undefined) return;
  if (tailAccessTime === undefined) throw new InputError('--percentile needs --tail-access-time, such as 10m.');
  if (!(percentile > 1 && percentile <= 100)) {
    throw new InputError(`--percentile is ${percentile}; give a number above 1 and up to 100, such as 95 or 99.9.`);
  }
}

export function checkTarget(target: PlanTarget, hasHierarchy: boolean): void {
  checkPercentile(target);
  for (const [figure, limit] of limitsOf(target)) {
    if (!Object.hasOwn(FIGURES, figure)) {
      throw new InputError(`A target cannot limit "${figure}".${suggest(figure, Object.keys(FIGURES))}`);
    }
    const label = labelOf(figure, target);
    const isRatio = figure.endsWith('Ratio');
    if (!(limit >= 0 && limit <= (isRatio ? 1 : Number.MAX_VALUE))) {
      const range = isRatio ? 'from 0 to 1, or from 0% to 100%' : 'at least 0';
      throw new InputError(`The target ${label} is ${limit}; it must be ${range}.`);
    }
    if (!hasHierarchy && label.endsWith('access time')) {
      throw new InputError(`A target for ${label} needs the tiers' latencies. Add --hierarchy, such as disk-tape.`);
    }
  }
}

/** A sum of equal latencies can come out a hair above their mean. */
export const ROUNDING = 1e-9;

/** The figures that are over their limits. */
export function excesses(result: Replayed, target: PlanTarget) {
  const figures = figuresOf(result, target.percentile);
  return limitsOf(target)
    .map(([figure, limit]) => ({ figure, limit, value: figures[figure] ?? 0 }))
    .filter(({ value, limit }) => value > limit * (1 + ROUNDING));
}

/** Its waits then depend on how long the trace happens to be, so they meet no target. */
export function isOverloaded(result: Replayed, target: PlanTarget): boolean {
  return limitsWaits(target) && 'tiers' in result && librariesOf(result).some(({ unbounded }) => unbounded);
}

/** The figures that fail the target, in words. */
export function describeExcesses(result: Replayed, target: PlanTarget): string {
  return [
    ...excesses(result, target).map(
      ({ figure, value }) => `${labelOf(figure, target)} ${FIGURES[figure].format(value, sizeUnitOf(result))}`,
    ),
    ...(isOverloaded(result, target) ? ['a tape queue that grows without end'] : []),
  ].join(' and ');
}

/** 0 if the result meets the target, and greater the further it is from doing so. */
export function shortfall(result: Replayed, target: PlanTarget): number {
  return Math.max(
    isOverloaded(result, target) ? 1 : 0,
    ...excesses(result, target).map(({ value, limit }) => value / (limit || 1)),
  );
}

export function describeTarget(target: PlanTarget, unit = BYTES): string {
  return limitsOf(target)
    .map(
      ([figure, limit]) =>
        `${figure.match(/traffic/i) ? '' : 'a '}${labelOf(figure, target)} of at most ${FIGURES[figure].format(limit, unit)}`,
    )
    .join(' and ');
}

/** Why the target was not met, from the result that came nearest. `latency` is that of the fastest tier. */
export function whyUnmet(nearest: Replayed, target: PlanTarget, latency: number): string {
  const { misses, coldMisses, references } = nearest;
  const best = `The nearest setting gives ${describeExcesses(nearest, target)}.`;
  if (latency > Math.min(target.accessTime ?? Infinity, target.tailAccessTime ?? Infinity)) {
    return `${best} The fastest tier alone takes ${formatDuration(latency)}.`;
  }
  const cold = `${formatNumber(coldMisses)} of ${formatNumber(references)} references are the first to their file`;
  if (coldMisses > 0 && (misses === coldMisses || coldMisses / references > (target.missRatio ?? 1))) {
    return `${best} Cold misses are the cause: ${cold}, and no disk prevents them. --warmup leaves out the early ones.`;
  }
  return misses === 0 ? `${best} That is with every reference served by the first tier.` : best;
}

/** Refuses a replay in which any setting would seem to meet the target. */
export function requireEvidence(result: Replayed, target: PlanTarget): void {
  const { references, days } = result;
  const [unbounded] = 'bound' in result ? limitsOf(target).filter(([figure]) => figure !== 'missRatio') : [];
  if (unbounded) {
    const { label } = FIGURES[unbounded[0]];
    throw new InputError(`bound limits only the miss ratio, and says nothing of ${label}. Leave out one of the two.`);
  }
  if (references === 0 && (days === 0 || limitsOf(target).length > 0)) {
    throw new InputError(
      `No reference is counted, so there is nothing to plan for. Check the trace and --warmup.${days <= 1 ? ` ${FIT_THE_LISTING}` : ''}`,
    );
  }
  if (days === 0 && (target.traffic ?? target.totalTraffic) !== undefined) {
    throw new InputError('The counted events all have the same time, so they have no traffic a day.');
  }
}
