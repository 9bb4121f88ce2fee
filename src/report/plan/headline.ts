import type { Threshold } from '../../plan/cheapest.js';
import type { PlanResult } from '../../plan/plan-result.js';
import { describeTarget, shortfall } from '../../plan/target.js';
import { restoresOf } from '../../replay/tiers/hierarchy-result.js';
import { groupedBy } from '../../support/arrays.js';
import { printable } from '../../support/printable.js';
import { formatDuration, formatNumber, formatSize } from '../../support/units.js';
import { counted } from '../analyze/words.js';
import { ifSampled, likely } from '../ranges.js';
import { policyLabel } from '../replay/table.js';
import { trafficInWords } from '../replay/traffic.js';
import { unmetInWords } from '../text/answers/unmet-plan.js';
import { formatMoney } from '../text/format-money.js';
import { formatWait } from '../text/format-wait.js';
import { restoresInWords } from '../text/restore-words.js';
import { least, listed, realizable, sentences } from '../words.js';

/** A line for each target: what to buy or set, or else what can be had. */
export function planAnswer(results: readonly PlanResult[]): string {
  return (
    ifSampled(results) +
    groupedBy(results, ({ target }) => target)
      .map((answers) => printable(targetAnswer(answers)))
      .join('\n')
  );
}

/** `answers` are to one target, best first. */
function targetAnswer(answers: readonly PlanResult[]): string {
  const candidates = realizable(answers);
  const met = candidates.filter((answer) => answer.met);
  if (met.length === 0) {
    const nearest = least(candidates, ({ replay, target }) => shortfall(replay, target));
    return unmetInWords(nearest, answers);
  }
  const [best] = met;
  const isByCost = answers.some(({ thresholds }) => thresholds);
  const choice = best.drives !== undefined ? drivesAnswer(met) : (isByCost ? costAnswer : diskAnswer)(best, met);
  return sentences(choice, restoresInWords(restoresOf(best.replay)));
}

function diskAnswer(best: PlanResult, met: readonly PlanResult[]): string {
  const { target, replay, fixedDisk, hierarchy, accessTime } = best;
  const size = `${formatSize(replay.capacity)} of disk${fixedDisk ? '' : ' on average'}`;
  const how = hierarchy === undefined ? `the policy ${policyLabel(best)}` : `${policyLabel(best)} in ${hierarchy}`;
  const [, idle] = /^threshold:.*idle=(\d+)s/.exec(best.policy) ?? [];
  // Most systems run lru, so it is what a change is worth.
  const usual = met.find((other) => other.policy === 'lru' && other.hierarchy === hierarchy);
  return sentences(
    `For ${describeTarget(target)}, you need ${size}${likely(best.range?.capacity, formatSize)}, with ${how}.`,
    idle && `That moves a file once it has been idle for ${formatDuration(Number(idle))}.`,
    usual &&
      usual.rank !== best.rank &&
      `With lru it is ${formatSize(usual.replay.capacity)}${likely(usual.range?.capacity, formatSize)}.`,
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
  const { target, hierarchy, costPerMonth = 0, costPerMonthAsGiven: given, thresholds } = best;
  const goal = describeTarget(target) && ` for ${describeTarget(target)}`;
  const change = given ? Math.round(Math.abs(1 - costPerMonth / given) * 100) : 0;
  const comparison =
    change === 0
      ? 'about the same as with its own rules'
      : `${change}% ${costPerMonth < Number(given) ? 'less' : 'more'} than with its own rules`;
  return sentences(
    `The cheapest setting of ${hierarchy}${goal} costs ${monthly(best)}${given ? `, ${comparison}` : ''}.`,
    thresholds ? rulesInWords(thresholds) : `It has ${formatSize(best.replay.capacity)} of disk.`,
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
  const { target, hierarchy, replay, accessTime = 0 } = best;
  const onOtherDisks = others
    .filter((other) => other.hierarchy === hierarchy && other.policy === best.policy)
    .map((other) => `${other.drives} with ${formatSize(other.replay.capacity)}`);
  const drives = counted(Number(best.drives), 'tape drive') + likely(best.range?.drives, formatNumber);
  return sentences(
    `For ${describeTarget(target)}, you need ${drives} behind ${formatSize(replay.capacity)} of disk, in ${hierarchy}.`,
    `An access then takes ${formatWait(accessTime)} on average.`,
    onOtherDisks.length > 0 && `On other disks it is ${listed(onOtherDisks)}.`,
  );
}

function monthly(result: PlanResult): string {
  const currency = 'currency' in result.replay ? result.replay.currency : '';
  return `${formatMoney(result.costPerMonth ?? 0, currency)} a month${likely(result.range?.costPerMonth, formatMoney)}`;
}
