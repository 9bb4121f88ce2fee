import { byMerit, curveOf, MISS_TARGETS, type RankedPolicy } from '../../analyze/policy-ranking.js';
import type { CurveResult, PolicyStudy } from '../../analyze/policy-study.js';
import { recallTraffic } from '../../replay/engines/tally.js';
import { mean } from '../../support/statistics.js';
import { formatSize } from '../../support/units.js';
import { formatShare, orDash } from '../text/analysis-words.js';
import { mostSaved } from '../text/headroom-words.js';
import { likely } from '../text/range-cells.js';
import { listed } from '../text/words.js';
import { type Advice, type KeyFigure, keyFigure } from './decision.js';

type Need = RankedPolicy['needs'][number];

const anyOf = (items: readonly string[]) => listed(items, 'or');

/** Where no target is met, the disk to buy is the least that gets this share of the hits of the largest. */
const MOST_HITS = 0.9;

/** Which policy to use and on what disk, and then how it compares with the others. */
export function rankingAdvice(ranking: readonly RankedPolicy[]): { answer: string; notes: string[] } {
  const [best] = ranking;
  if (!best) return { answer: 'Every policy here reads the future, so no real system can run any of them.', notes: [] };
  const equals = ranking.filter((other) => byMerit(best, other) === 0).map(({ policy }) => policy);
  const disks = distinctNeeds(best).map((need, index) => {
    const target = formatShare(need.missRatio);
    return `${diskOf(best, need)} ${index === 0 ? `of disk for ${target} misses` : `for ${target}`}`;
  });
  const unmet = best.needs.filter(({ capacity }) => capacity === null).map(({ missRatio }) => formatShare(missRatio));
  const standing = `${equals.length > 1 ? `${listed(equals)} do equally well, and` : `${best.policy} does`} best`;
  const comparison = [
    ...(ranking.length > 1 ? [`${standing} of the ${ranking.length} policies tried that a real system can run.`] : []),
    ...rivalsOf(best, ranking),
  ];
  const outOfReach = unmet.length > 0 ? [`No disk tried brings misses down to ${anyOf(unmet)}.`] : [];
  return {
    answer: `Use ${anyOf(equals)}${disks.length > 0 ? `, with ${anyOf(disks)}` : ''}.`,
    notes: [...comparison, ...outOfReach],
  };
}

/** The targets that are met, without one whose disk meets the next as well. */
function distinctNeeds({ needs }: RankedPolicy): Need[] {
  return needs.filter(({ capacity }, at) => capacity !== null && capacity !== needs[at + 1]?.capacity);
}

function diskOf({ fixedDisk }: RankedPolicy, need: Need): string {
  const size = (bytes: number) => formatSize(bytes) + likely(need.range?.capacity, formatSize);
  return orDash(need.capacity, (bytes) => (fixedDisk ? size(bytes) : `a mean ${size(bytes)} (${need.spec})`));
}

/** The targets at which another policy needs clearly less. */
function rivalsOf(best: RankedPolicy, ranking: readonly RankedPolicy[]): string[] {
  return best.needs.flatMap(({ missRatio, capacity }, target) => {
    const needOf = ({ needs }: RankedPolicy) => needs[target].capacity ?? Number.POSITIVE_INFINITY;
    const rival = ranking.reduce((least, other) => (needOf(other) < needOf(least) ? other : least));
    if (capacity === null || needOf(rival) >= capacity * 0.98) return [];
    return `For ${formatShare(missRatio)}, ${rival.policy} needs only ${diskOf(rival, rival.needs[target])}.`;
  });
}

/** What a better policy could still save: disk for the targets that were met, or else misses on the disks tried. */
function headroomOf({ curves, ranking, leastDisks }: PolicyStudy): string[] {
  const fixed = ranking.filter(({ fixedDisk }) => fixedDisk);
  if (fixed.length === 0 || leastDisks.length === 0) return [];
  const savings = leastDisks.flatMap((least, target) => {
    const need = Math.min(...fixed.map(({ needs }) => needs[target].capacity ?? Number.POSITIVE_INFINITY));
    if (least === null || !Number.isFinite(need)) return [];
    return { disk: `${formatSize(least)} for ${formatShare(MISS_TARGETS[target])}`, share: mostSaved(least, need) };
  });
  if (savings.length > 0) {
    return [
      `No policy can do with less than ${anyOf(savings.map(({ disk }) => disk))}, ` +
        `so a better one could save at most ${listed(savings.map(({ share }) => share))} of the disk.`,
    ];
  }
  const own = curves.filter(({ policy }) => policy === fixed[0].policy);
  const floor = curves.filter(({ bound, capacity }) => bound && own.some((point) => point.capacity === capacity));
  const missesOf = (points: typeof curves) => mean(points.map(({ misses }) => misses));
  return [
    `On the disks tried, a better policy could save at most ${mostSaved(missesOf(floor), missesOf(own))} of the misses.`,
  ];
}

/** What misses cost where no prices are known: the data that they fetch. */
export function recallFigure(result: Pick<CurveResult, 'bytesRecalled' | 'bytesPrefetched' | 'days'>): KeyFigure {
  const { days } = result;
  const value = formatSize(recallTraffic(result) / Math.max(days, 1));
  return { label: 'Recalled', value: days >= 1 ? `${value} a day` : value, detail: 'from slower storage' };
}

function targetFigures({ ranking: [best], tried }: PolicyStudy): KeyFigure[] {
  const met = distinctNeeds(best);
  return met.flatMap(({ missRatio, capacity, spec, range }) => {
    const label = `${best.fixedDisk ? 'Disk' : 'Mean disk'} for ${formatShare(missRatio)} misses`;
    const disk = keyFigure(label, capacity ?? 0, formatSize, range?.capacity);
    const replayed = tried.find((result) => result.policy === spec && result.capacity === capacity);
    if (!replayed) return disk;
    const recalled = recallFigure(replayed);
    return met.length === 1 ? [disk, recalled] : { ...disk, detail: `Recalls ${recalled.value}` };
  });
}

/** The disk beyond which more buys little, for a trace on which no target is met. */
function kneeAdvice({ ranking: [best], curves }: PolicyStudy): Required<Omit<Advice, 'notes'>> {
  const own = curves.filter((result) => curveOf(result) === best.policy).sort((a, b) => a.capacity - b.capacity);
  const least = Math.min(...own.map(({ missRatio }) => missRatio));
  if (least === 1) return { answer: 'No disk tried serves a single reference.', figures: [] };
  const knee = own.find(({ missRatio }) => 1 - missRatio >= MOST_HITS * (1 - least)) ?? own[0];
  const disk = `${best.fixedDisk ? '' : 'a mean '}${formatSize(knee.capacity)} of disk`;
  const more = knee.missRatio > least ? ` More disk buys little: the best tried gives ${formatShare(least)}.` : '';
  return {
    answer: `Use ${knee.policy}, with ${disk} for ${knee.exact === false ? 'about ' : ''}${formatShare(knee.missRatio)} misses.${more}`,
    figures: [
      keyFigure('Disk', knee.capacity, formatSize),
      keyFigure('Miss ratio', knee.missRatio, formatShare, knee.range?.missRatio),
      recallFigure(knee),
    ],
  };
}

/** The policy and the disk to choose, and what bears on that. */
export function studyAdvice(study: PolicyStudy): Required<Advice> {
  const { curves, ranking } = study;
  const [{ references, coldMisses }] = curves;
  if (references === 0) {
    const answer = 'The replay counts no references, so there are no misses to compare policies by.';
    return { answer, figures: [], notes: [] };
  }
  const { answer, notes } = rankingAdvice(ranking);
  if (ranking.length === 0) return { answer, figures: [], notes };
  const cold = coldMisses / references;
  if (ranking[0].needs.some(({ missRatio, capacity }) => capacity === null && cold > missRatio))
    notes.push(`None can: ${formatShare(cold)} of the references are the first to their file, and always miss.`);
  const figures = targetFigures(study);
  return {
    ...(figures.length > 0 ? { answer, figures } : kneeAdvice(study)),
    notes: [notes.join(' '), ...headroomOf(study)].filter(Boolean),
  };
}
