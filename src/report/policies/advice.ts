import { byMerit, curveOf, MISS_TARGETS, type RankedPolicy } from '../../analyze/policy-ranking.js';
import type { CurveResult, PolicyStudy } from '../../analyze/policy-study.js';
import { type SizeUnit, sizeUnitOf } from '../../support/size-unit.js';
import { mean } from '../../support/statistics.js';
import { formatShare } from '../../support/units.js';
import type { Advice, KeyFigure } from '../answer.js';
import { keyFigure, likely } from '../ranges.js';
import { type DiskChoice, recalled, recallFigure, trafficInWords } from '../replay/traffic.js';
import { least, listed, mostSaved, orDash, sentences } from '../words.js';

type Need = RankedPolicy['needs'][number];

const anyOf = (items: readonly string[]) => listed(items, 'or');

/** Where no target is met, the disk to buy is the least that gets this share of the hits of the largest. */
const MOST_HITS = 0.9;

/** Which policy to use and on what disk, and then how it compares with the others. */
export function rankingAdvice(ranking: readonly RankedPolicy[], unit: SizeUnit): { answer: string; notes: string[] } {
  const [best] = ranking;
  if (!best) return { answer: 'Every policy here reads the future, so no real system can run any of them.', notes: [] };
  const equals = ranking.filter((other) => byMerit(best, other) === 0).map(({ policy }) => policy);
  const disks = distinctNeeds(best).map((need, index) => {
    const target = formatShare(need.missRatio);
    return index === 0
      ? `${unit.disk(diskOf(best, need, unit))} for ${target} misses`
      : `${diskOf(best, need, unit)} for ${target}`;
  });
  const unmet = best.needs.filter(({ capacity }) => capacity === null).map(({ missRatio }) => formatShare(missRatio));
  const standing = `${equals.length > 1 ? `${listed(equals)} do equally well, and` : `${best.policy} does`} best`;
  const comparison = [
    ...(ranking.length > 1 ? [`${standing} of the ${ranking.length} policies tried that a real system can run.`] : []),
    ...rivalsOf(best, ranking, unit),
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

function diskOf({ fixedDisk }: RankedPolicy, need: Need, unit: SizeUnit): string {
  const size = (bytes: number) => unit.format(bytes) + likely(need.range?.capacity, unit.format);
  return orDash(need.capacity, (bytes) => (fixedDisk ? size(bytes) : `a mean ${size(bytes)} (${need.spec})`));
}

/** The targets at which another policy needs clearly less. */
function rivalsOf(best: RankedPolicy, ranking: readonly RankedPolicy[], unit: SizeUnit): string[] {
  return best.needs.flatMap(({ missRatio, capacity }, target) => {
    const needOf = ({ needs }: RankedPolicy) => needs[target].capacity ?? Number.POSITIVE_INFINITY;
    const rival = least(ranking, needOf);
    if (capacity === null || needOf(rival) >= capacity * 0.98) return [];
    return `For ${formatShare(missRatio)}, ${rival.policy} needs only ${diskOf(rival, rival.needs[target], unit)}.`;
  });
}

/** What a better policy could still save: disk for the targets that were met, or else misses on the disks tried. */
function headroomOf({ curves, ranking, leastDisks }: PolicyStudy): string[] {
  const unit = sizeUnitOf(curves[0]);
  const fixed = ranking.filter(({ fixedDisk }) => fixedDisk);
  if (fixed.length === 0 || leastDisks.length === 0) return [];
  const savings = leastDisks.flatMap((floor, target) => {
    const need = Math.min(...fixed.map(({ needs }) => needs[target].capacity ?? Number.POSITIVE_INFINITY));
    if (floor === null || !Number.isFinite(need)) return [];
    return { disk: `${unit.format(floor)} for ${formatShare(MISS_TARGETS[target])}`, share: mostSaved(floor, need) };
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

function replayOf<Replay extends DiskChoice>({ spec, capacity }: Need, tried: readonly Replay[]): Replay | undefined {
  return tried.find((result) => result.policy === spec && result.capacity === capacity);
}

/** What the best policy costs in traffic at the first target that it meets, beside the others' disks for the same. */
export function trafficAtTarget(ranking: readonly RankedPolicy[], tried: readonly DiskChoice[]): string {
  const target = ranking[0].needs.indexOf(distinctNeeds(ranking[0])[0]);
  const replays = target < 0 ? [] : ranking.flatMap(({ needs }) => replayOf(needs[target], tried) ?? []);
  return replays.length > 0 ? trafficInWords(replays[0], replays) : '';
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
  const unit = sizeUnitOf(tried[0]);
  const met = distinctNeeds(best);
  return met.flatMap((need) => {
    const { missRatio, capacity, range } = need;
    const label = `${best.fixedDisk ? 'Disk' : 'Mean disk'} for ${formatShare(missRatio)} misses`;
    const disk = keyFigure(label, capacity ?? 0, unit.format, range?.capacity);
    const replayed = replayOf(need, tried);
    if (!replayed) return disk;
    return met.length === 1 ? [disk, recallFigure(replayed)] : { ...disk, detail: `Recalls ${recalled(replayed)}` };
  });
}

/** The disk beyond which more buys little, for a trace on which no target is met. */
function kneeAdvice({ ranking: [best], curves }: PolicyStudy): Omit<Advice, 'notes'> {
  const unit = sizeUnitOf(curves[0]);
  const own = curves.filter((result) => curveOf(result) === best.policy);
  const fewest = Math.min(...own.map(({ missRatio }) => missRatio));
  if (fewest === 1) return { headline: ['No disk tried serves a single reference.'], figures: [] };
  const knee = kneeOf(own, 'missRatio');
  const forBytes = kneeOf(
    curves.filter(({ readsFuture }) => !readsFuture),
    'byteMissRatio',
  );
  const disk = unit.disk(`${best.fixedDisk ? '' : 'a mean '}${unit.format(knee.capacity)}`);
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
      keyFigure('Disk', knee.capacity, unit.format),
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
  const { answer, notes } = rankingAdvice(ranking, sizeUnitOf(curves[0]));
  if (ranking.length === 0) return { headline: [answer], figures: [], notes };
  const cold = coldMisses / references;
  if (ranking[0].needs.some(({ missRatio, capacity }) => capacity === null && cold > missRatio))
    notes.push(`None can: ${formatShare(cold)} of the references are the first to their file, and always miss.`);
  const figures = targetFigures(study);
  return {
    ...(figures.length > 0
      ? { headline: [sentences(answer, trafficAtTarget(ranking, study.tried))], figures }
      : kneeAdvice(study)),
    notes: [notes.join(' '), ...headroomOf(study)].filter(Boolean),
  };
}
