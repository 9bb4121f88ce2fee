import type { Threshold } from '../../plan/cheapest.js';
import type { PlanResult } from '../../plan/plan-result.js';
import { describeTarget, excesses, type Figure, isOverloaded, limitsWaits, shortfall } from '../../plan/target.js';
import { restoresOf } from '../../replay/tiers/hierarchy-result.js';
import { groupedBy } from '../../support/arrays.js';
import { FILES, type SizeUnit, sizeUnitOf } from '../../support/size-unit.js';
import {
  formatDuration,
  formatNumber,
  formatPercentOff,
  formatShare,
  formatSize,
  parseDuration,
  parsePercent,
  parseSize,
} from '../../support/units.js';
import { restoresInWords } from '../hierarchy/rules.js';
import { changesBill, egressInWords, payoffInWords } from '../hierarchy/switching.js';
import { ifSampled, likely } from '../ranges.js';
import { trafficInWords } from '../replay/traffic.js';
import {
  counted,
  formatMoney,
  formatWait,
  ifInFiles,
  least,
  listed,
  policyLabel,
  realizable,
  sentences,
} from '../words.js';
import { hasTiers } from './drives.js';
import { minimumSizeInWords } from './minimum-size.js';

/** A line for each target: what to buy or set, or else what can be had. */
export function planHeadline(results: readonly PlanResult[]): string[] {
  const [{ replay, hierarchy }] = results;
  return [
    ...ifSampled(results, byTarget(results).map(targetAnswer)),
    ...ifInFiles(sizeUnitOf(replay), hierarchy !== undefined),
  ];
}

export function byTarget(results: readonly PlanResult[]): PlanResult[][] {
  return groupedBy(results, ({ target }) => target);
}

/** `answers` are to one target, best first. */
function targetAnswer(answers: readonly PlanResult[]): string {
  const candidates = realizable(answers);
  const met = candidates.filter((answer) => answer.met);
  const first = met[0] ?? candidates[0];
  if (first.sizeTrade && hasTiers(first)) return minimumSizeInWords(first);
  if (met.length === 0) {
    const nearest = least(candidates, ({ replay, target }) => shortfall(replay, target));
    return unmetInWords(nearest, answers);
  }
  const [best] = met;
  const isByCost = answers.some(({ thresholds }) => thresholds);
  const choice = best.drives !== undefined ? drivesAnswer(met) : (isByCost ? costAnswer : diskAnswer)(best, met);
  return sentences(
    choice,
    restoresInWords(restoresOf(best.replay)),
    'tiers' in best.replay && egressInWords(best.replay),
  );
}

function diskAnswer(best: PlanResult, met: readonly PlanResult[]): string {
  const unit = sizeUnitOf(best.replay);
  const { target, replay, fixedDisk, hierarchy, accessTime } = best;
  const size = `${unit.disk(unit.format(replay.capacity))}${fixedDisk ? '' : ' on average'}`;
  const how = hierarchy === undefined ? `the policy ${policyLabel(best)}` : `${policyLabel(best)} in ${hierarchy}`;
  const [, idle] = /^threshold:.*idle=(\d+)s/.exec(best.policy) ?? [];
  // Most systems run lru, so it is what a change is worth.
  const usual = met.find((other) => other.policy === 'lru' && other.hierarchy === hierarchy);
  const goal = describeTarget(target, unit);
  return sentences(
    `${goal ? `For ${goal}, you` : 'You'} need ${size}${likely(best.range?.capacity, unit.format)}, with ${how}.`,
    idle && `That moves a file once it has been idle for ${formatDuration(Number(idle))}.`,
    usual &&
      usual.rank !== best.rank &&
      `With lru it is ${unit.format(usual.replay.capacity)}${likely(usual.range?.capacity, unit.format)}.`,
    target.missRatio !== undefined &&
      trafficInWords(
        replay,
        met.flatMap((other) => (other.hierarchy === hierarchy ? other.replay : [])),
      ),
    accessTime !== undefined &&
      `An access then takes ${formatWait(accessTime)} on average` +
        (best.costPerMonth ? `, and all tiers cost ${monthly(best)}.` : '.'),
  );
}

function costAnswer(best: PlanResult, met: readonly PlanResult[]): string {
  const unit = sizeUnitOf(best.replay);
  const { target, hierarchy, costPerMonth = 0, costPerMonthAsGiven: given, thresholds } = best;
  const goal = describeTarget(target, unit) && ` for ${describeTarget(target, unit)}`;
  const change = formatPercentOff(costPerMonth, given);
  const comparison =
    change === '0%' ? 'about the same as' : `${change.slice(1)} ${change.startsWith('-') ? 'less' : 'more'} than`;
  return sentences(
    `The cheapest setting of ${hierarchy}${goal} costs ${monthly(best)}${given ? `, ${comparison} its bill as it stands` : ''}.`,
    thresholds ? rulesInWords(thresholds) : `It has ${unit.disk(unit.format(best.replay.capacity))}.`,
    changesBill(best.switching) &&
      'tiers' in best.replay &&
      payoffInWords({ ...best.replay, switching: best.switching }),
    met.length > 1 && `Next is ${met[1].hierarchy}, at ${monthly(met[1])}.`,
  );
}

function rulesInWords(thresholds: readonly Threshold[]): string {
  const used = thresholds.filter(({ seconds }) => seconds !== null);
  if (used.length === 0) return 'It moves no file to a colder tier.';
  if (groupedBy(used, ({ rule }) => rule).length > 1) return 'Its rules are below.';
  const move = ({ tier, by, seconds }: Threshold) =>
    `to ${tier} ${seconds ? `once ${formatDuration(seconds)} ${by === 'idle' ? 'idle' : 'old'}` : 'at once'}`;
  return `It moves files ${listed(used.map(move))}.`;
}

function drivesAnswer([best, ...others]: readonly PlanResult[]): string {
  const unit = sizeUnitOf(best.replay);
  const { target, hierarchy, replay, accessTime = 0 } = best;
  const onOtherDisks = others
    .filter((other) => other.hierarchy === hierarchy && other.policy === best.policy)
    .map((other) => `${other.drives} with ${unit.format(other.replay.capacity)}`);
  const drives = counted(Number(best.drives), 'tape drive') + likely(best.range?.drives, formatNumber);
  return sentences(
    `For ${describeTarget(target, unit)}, you need ${drives} behind ${unit.disk(unit.format(replay.capacity))}${best.fixedDisk ? '' : ' on average'}, in ${hierarchy}.`,
    `An access then takes ${formatWait(accessTime)} on average.`,
    onOtherDisks.length > 0 && `On other disks it is ${listed(onOtherDisks)}.`,
  );
}

function monthly(result: PlanResult): string {
  const currency = 'currency' in result.replay ? result.replay.currency : '';
  return `${formatMoney(result.costPerMonth ?? 0, currency)} a month${likely(result.range?.costPerMonth, formatMoney)}`;
}

/** Says that a target cannot be met, and which can. `nearest` is the one of `answers` that came closest. */
function unmetInWords(nearest: PlanResult, answers: readonly PlanResult[]): string {
  const unit = sizeUnitOf(nearest.replay);
  const { target, replay, drives, thresholds, hierarchy } = nearest;
  const what = drives !== undefined ? 'number of drives' : thresholds ? 'setting of the rules' : 'disk';
  const foresighted = answers.filter(({ met }) => met).map(policyLabel);
  const unless = foresighted.length > 0 ? `, except with ${listed(foresighted)}` : '';
  const flags = excesses(replay, target).map(({ figure, value }) => flagFor(figure, value, unit));
  const hasLibrary = 'tiers' in replay && replay.tiers.some(({ library }) => library);
  return sentences(
    `No ${what} gives ${describeTarget(target, unit)}${unless}.`,
    isOverloaded(replay, target)
      ? 'The tape queue grows without end.'
      : `The nearest target that can be met is ${flags.join(' ')}, with ${hierarchy ?? policyLabel(nearest)}.`,
    hasLibrary &&
      limitsWaits(target) &&
      replay.misses > 0 &&
      (drives === undefined
        ? 'More drives may help: try --find drives.'
        : 'A larger disk may help: try --capacity with larger sizes.'),
  );
}

/** The flag that asks for `value`, rounded up so that asking succeeds. */
function flagFor(figure: Figure, value: number, unit: SizeUnit): string {
  const name = figure.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  if (unit === FILES && /traffic/i.test(figure)) return `--${name} ${Math.ceil(value)}`;
  const [format, parse] = figure.endsWith('Ratio')
    ? [formatShare, parsePercent]
    : figure.endsWith('Time')
      ? [formatDuration, parseDuration]
      : [formatSize, parseSize];
  const typed = (amount: number) => format(amount).replace(/[ ,]/g, '');
  let amount = value;
  while (Number(parse(typed(amount))) < value * (1 - 1e-12)) amount *= 1.0005;
  return `--${name} ${typed(amount)}`;
}
