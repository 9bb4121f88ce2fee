import { byMerit, curveOf, MISS_TARGETS, type RankedPolicy } from '../../analyze/policy-ranking.js';
import type { CurveResult, PolicyStudy } from '../../analyze/policy-study.js';
import { mean } from '../../support/statistics.js';
import { formatShare, formatSize } from '../../support/units.js';
import type { Advice, KeyFigure } from '../answer.js';
import { keyFigure, likely } from '../ranges.js';
import { recalled, recallFigure, trafficInWords } from '../replay/traffic.js';
import { least, listed, mostSaved, orDash, sentences } from '../words.js';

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
    const rival = least(ranking, needOf);
    if (capacity === null || needOf(rival) >= capacity * 0.98) return [];
    return `For ${formatShare(missRatio)}, ${rival.policy} needs only ${diskOf(rival, rival.needs[target])}.`;
  });
}

/** What a better policy could still save: disk for the targets that were met, or else misses on the disks tried. */
function headroomOf({ curves, ranking, leastDisks }: PolicyStudy): string[] {
  const fixed = ranking.filter(({ fixedDisk }) => fixedDisk);
  if (fixed.length === 0 || leastDisks.length === 0) return [];
  const savings = leastDisks.flatMap((floor, target) => {
    const need = Math.min(...fixed.map(({ needs }) => needs[target].capacity ?? Number.POSITIVE_INFINITY));
    if (floor === null || !Number.isFinite(need)) return [];
    return { disk: `${formatSize(floor)} for ${formatShare(MISS_TARGETS[target])}`, share: mostSaved(floor, need) };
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

function replayOf({ spec, capacity }: Need, tried: PolicyStudy['tried']): CurveResult | undefined {
  return tried.find((result) => result.policy === spec && result.capacity === capacity);
}

/** At the first target that is named, beside the other policies' disks for the same. */
function trafficAtTarget({ ranking, tried }: PolicyStudy): string {
  const target = ranking[0].needs.indexOf(distinctNeeds(ranking[0])[0]);
  const replays = ranking.flatMap(({ needs }) => replayOf(needs[target], tried) ?? []);
  return trafficInWords(replays[0], replays);
}

/** The least disk that gets most of the hits, by `missed`, of the best of `curve`. */
function kneeOf(curve: readonly CurveResult[], missed: 'missRatio' | 'byteMissRatio'): CurveResult {
  const fewest = least(curve, (point) => point[missed])[missed];
  return least(
    curve.filter((point) => 1 - point[missed] >= MOST_HITS * (1 - fewest)),
    ({ capacity }) => capacity,
  );
}

function targetFigures({ ranking: [best], tried }: PolicyStudy): KeyFigure[] {
  const met = distinctNeeds(best);
  return met.flatMap((need) => {
    const { missRatio, capacity, range } = need;
    const label = `${best.fixedDisk ? 'Disk' : 'Mean disk'} for ${formatShare(missRatio)} misses`;
    const disk = keyFigure(label, capacity ?? 0, formatSize, range?.capacity);
    const replayed = replayOf(need, tried);
    if (!replayed) return disk;
    return met.length === 1 ? [disk, recallFigure(replayed)] : { ...disk, detail: `Recalls ${recalled(replayed)}` };
  });
}

/** The disk beyond which more buys little, for a trace on which no target is met. */
function kneeAdvice({ ranking: [best], curves }: PolicyStudy): Omit<Advice, 'notes'> {
  const own = curves.filter((result) => curveOf(result) === best.policy);
  const fewest = Math.min(...own.map(({ missRatio }) => missRatio));
  if (fewest === 1) return { headline: ['No disk tried serves a single reference.'], figures: [] };
  const knee = kneeOf(own, 'missRatio');
  const forBytes = kneeOf(
    curves.filter(({ readsFuture }) => !readsFuture),
    'byteMissRatio',
  );
  const disk = `${best.fixedDisk ? '' : 'a mean '}${formatSize(knee.capacity)} of disk`;
  const more = knee.missRatio > fewest && `More disk saves few misses: the best tried gives ${formatShare(fewest)}.`;
  return {
    headline: [
      sentences(
        `Use ${knee.policy}, with ${disk} for ${knee.exact === false ? 'about ' : ''}${formatShare(knee.missRatio)} misses.`,
        more,
        trafficInWords(knee, [forBytes]),
      ),
    ],
    figures: [
      keyFigure('Disk', knee.capacity, formatSize),
      keyFigure('Miss ratio', knee.missRatio, formatShare, knee.range?.missRatio),
      recallFigure(knee),
    ],
  };
}

/** The policy and the disk to choose, and what bears on that. */
export function studyAdvice(study: PolicyStudy): Advice {
  const { curves, ranking } = study;
  const [{ references, coldMisses }] = curves;
  if (references === 0) {
    const answer = 'The replay counts no references, so there are no misses to compare policies by.';
    return { headline: [answer], figures: [], notes: [] };
  }
  const { answer, notes } = rankingAdvice(ranking);
  if (ranking.length === 0) return { headline: [answer], figures: [], notes };
  const cold = coldMisses / references;
  if (ranking[0].needs.some(({ missRatio, capacity }) => capacity === null && cold > missRatio))
    notes.push(`None can: ${formatShare(cold)} of the references are the first to their file, and always miss.`);
  const figures = targetFigures(study);
  return {
    ...(figures.length > 0 ? { headline: [sentences(answer, trafficAtTarget(study))], figures } : kneeAdvice(study)),
    notes: [notes.join(' '), ...headroomOf(study)].filter(Boolean),
  };
}
