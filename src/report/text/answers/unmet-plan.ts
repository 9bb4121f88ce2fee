import type { PlanResult } from '../../../plan/plan-result.js';
import { describeTarget, excesses, type Figure, isOverloaded, limitsWaits } from '../../../plan/target.js';
import { formatDuration, formatSize, parseDuration, parsePercent, parseSize } from '../../../support/units.js';
import { formatShare } from '../../analyze/words.js';
import { policyLabel } from '../../replay/table.js';
import { listed, sentences } from '../../words.js';

/** Says that a target cannot be met, and which can. `nearest` is the one of `answers` that came closest. */
export function unmetInWords(nearest: PlanResult, answers: readonly PlanResult[]): string {
  const { target, replay, drives, thresholds, hierarchy } = nearest;
  const what = drives !== undefined ? 'number of drives' : thresholds ? 'setting of the rules' : 'disk';
  const foresighted = answers.filter(({ met }) => met).map(policyLabel);
  const unless = foresighted.length > 0 ? `, except with ${listed(foresighted)}` : '';
  const flags = excesses(replay, target).map(({ figure, value }) => flagFor(figure, value));
  const hasLibrary = 'tiers' in replay && replay.tiers.some(({ library }) => library);
  return sentences(
    `No ${what} gives ${describeTarget(target)}${unless}.`,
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
function flagFor(figure: Figure, value: number): string {
  const name = figure.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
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
