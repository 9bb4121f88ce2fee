import type { HierarchyResult } from '../../replay/tiers/hierarchy-result.js';
import { NO_RULES } from '../../replay/tiers/switch/origin.js';
import type { Switching } from '../../replay/tiers/switch/payoff.js';
import { sum } from '../../support/arrays.js';
import { formatNumber, formatShare } from '../../support/units.js';
import { type Content, chart, type KeyFigure, table } from '../answer.js';
import { only } from '../chart.js';
import { prefixed } from '../csv.js';
import { counted, formatMoney, sentences } from '../words.js';

/** A margin of more reads of all the data than this is no risk worth naming. */
const MOST_FULL_READS = 20;

/** Whether the new rules change the bill at all. */
export function changesBill(switching: Switching | undefined): switching is Switching {
  if (!switching) return false;
  const { months, firstYearSaving, firstYearCostBefore } = switching;
  const isNoise = (saving: number | null, bill: number | null) => Math.abs(saving ?? 0) <= 1e-9 * (bill ?? 0);
  return (
    !isNoise(firstYearSaving, firstYearCostBefore) ||
    !months.every(({ cost, costBefore }) => isNoise(costBefore - cost, costBefore))
  );
}

const signed = (amount: number, currency = '') => `${amount < 0 ? '-' : ''}${formatMoney(Math.abs(amount), currency)}`;

/** It holds less often than a range that is called likely. */
function rangeInWords({ range }: Switching): string {
  const [low, high] = (range?.nextYearSaving ?? []).map((amount) => signed(amount ?? 0));
  return low === high ? '' : `${low} to ${high} if growth and use change`;
}

/** Whether and when a switch pays for itself. Empty if the result is no switch. */
export function payoffInWords({ switching, currency, days }: HierarchyResult): string {
  if (!switching) return '';
  const { hierarchy, paybackDay, firstYearSaving: saving, firstYearCostBefore: before, projectedDays } = switching;
  const subject = `The switch from ${hierarchy === NO_RULES ? 'no rules' : hierarchy}`;
  const traced = `the trace's ${counted(Math.round(days), 'day')}`;
  if (!changesBill(switching)) return `${subject} changes nothing in the bill.`;
  const isProjected = saving !== null && projectedDays >= 1;
  const payback =
    paybackDay === null
      ? `${subject} does not pay for itself in ${isProjected ? 'its first year' : traced}.`
      : paybackDay > Math.ceil(days)
        ? `${subject} saves nothing in ${traced}, and should have paid for itself on day ${paybackDay}.`
        : `${subject} has paid for itself on day ${formatNumber(paybackDay)}.`;
  if (saving === null || !before) return payback;
  const { nextYearSaving: next } = switching;
  const range = rangeInWords(switching);
  const share = `${formatShare(Math.abs(saving) / before)} of the bill`;
  return sentences(
    payback,
    saving >= 0
      ? `In the first year it saves ${formatMoney(saving, currency)}, ${share}.`
      : `In the first year it costs ${formatMoney(-saving, currency)} more, ${share}.`,
    isProjected && `To fill that year, ${traced} are played again and again.`,
    next !== null &&
      `If you switch today, expect to save ${signed(next, currency)} in a year${range && ` (${range})`}.`,
  );
}

export function savingFigure({ switching, currency }: HierarchyResult): KeyFigure | undefined {
  if (!changesBill(switching) || switching.nextYearSaving === null) return undefined;
  const { nextYearSaving, paybackDay } = switching;
  const payback = paybackDay === null ? 'The switch does not pay' : `Paid back on day ${formatNumber(paybackDay)}`;
  return {
    label: 'Saving in the year to come',
    value: signed(nextYearSaving, currency),
    detail: [payback, rangeInWords(switching)].filter(Boolean).join('; '),
  };
}

/** The bill month by month, and what the first day does. */
export function switchingDetails({ switching, currency }: HierarchyResult): Content {
  if (!changesBill(switching)) return undefined;
  const { transitions, cost, filesLeftLower, fullReadCost, nextYearSaving } = switching;
  const readsToLose = Math.ceil((nextYearSaving ?? 0) / fullReadCost);
  const months = switching.months.map((month, at, all) => ({
    ...month,
    soFar: sum(all.slice(0, at + 1).map(({ cost, costBefore }) => costBefore - cost)),
  }));
  const unit = currency && ` in ${currency}`;
  const points = months.map(({ month, days, soFar }) => ({ x: 30 * (month - 1) + days, y: soFar }));
  return [
    table(months, [
      {
        title: 'Month',
        text: true,
        cell: ({ month, days }) => (days < 29.5 ? `${month} (${counted(Math.ceil(days), 'day')})` : String(month)),
      },
      { title: `Old rules${unit}`, cell: ({ costBefore }) => formatMoney(costBefore) },
      { title: 'New rules', cell: (month) => formatMoney(month.cost) },
      { title: 'Saved so far', cell: ({ soFar }) => signed(soFar) },
    ]),
    points.length > 1 &&
      chart({
        title: 'Saved since the switch',
        x: { label: 'Days', field: 'day', unit: 'count' },
        y: { label: currency || 'Saved', field: 'saved', unit: 'number' },
        series: only('line', [{ x: 0, y: 0 }, ...points]),
      }),
    sentences(
      transitions > 0 && `Switching moves ${counted(transitions, 'file')} at once, for ${formatMoney(cost, currency)}.`,
      fullReadCost >= 0.01 &&
        `Reading every file once would cost ${formatMoney(fullReadCost, currency)} more than under the old rules.`,
      fullReadCost >= 0.01 &&
        readsToLose > 1 &&
        readsToLose <= MOST_FULL_READS &&
        `A year's saving would be gone after ${readsToLose} such reads.`,
      filesLeftLower > 0 &&
        `No rule moves a file up, so a colder class than the new rules would choose keeps ${counted(filesLeftLower, 'file')}.`,
    ),
  ];
}

export function switchingCells(switching: Switching | undefined): object {
  if (!switching) return {};
  const { months: _, range, ...figures } = switching;
  const [low, high] = range?.nextYearSaving ?? [];
  return prefixed('switching', { ...figures, ...prefixed('range.nextYearSaving', { low, high }) });
}

/** Empty unless the bill leaves out the fee for data that leaves the cloud. */
export function egressInWords({ egressLeftOutPerMonth: amount, currency }: HierarchyResult): string {
  if (!amount) return '';
  const money = amount < 0.01 ? `under ${formatMoney(0.01, currency)}` : formatMoney(amount, currency);
  return `Egress is left out: if all that is read leaves the cloud, --egress 100% adds ${money} a month.`;
}
