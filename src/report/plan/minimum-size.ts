import type { PlanResult, SizeSetting } from '../../plan/plan-result.js';
import { describeTarget } from '../../plan/target.js';
import { librariesOf } from '../../replay/tiers/hierarchy-result.js';
import { sizeUnitOf } from '../../support/size-unit.js';
import { formatDecimalSize, formatShare } from '../../support/units.js';
import { type Column, type Content, section, table } from '../answer.js';
import { libraryRows, workInWords } from '../hierarchy/tape-library.js';
import { counted, formatDisk, formatRatio, formatWait, least, policyLabel, sentences } from '../words.js';
import { type DrivesAnswer, hasTiers, tailTitle, verdictOn } from './drives.js';

export const formatMinimumSize = (bytes: number) => (bytes === 0 ? 'any' : formatDecimalSize(bytes));

const keeping = (bytes: number) =>
  bytes === 0 ? 'let files of any size go to tape' : `keep files under ${formatDecimalSize(bytes)} on disk`;

function equipmentOf({ replay, fixedDisk }: DrivesAnswer): string {
  const unit = sizeUnitOf(replay);
  const drives = counted(librariesOf(replay)[0].drives, 'tape drive');
  return `${drives} behind ${unit.disk(formatDisk(unit, replay.capacity, fixedDisk))}`;
}

/** What to set, or that no size will do, and which needs the fewest drives. */
export function minimumSizeInWords(answer: DrivesAnswer): string {
  const { target, replay, hierarchy, minimumSize, accessTime = 0, sizeTrade = [] } = answer;
  const goal = describeTarget(target, sizeUnitOf(replay));
  const possible = sizeTrade.filter(({ drives }) => drives !== null);
  const best = possible.length > 0 ? least(possible, ({ drives }) => Number(drives)) : undefined;
  const own = sizeTrade.find((setting) => setting.minimumSize === minimumSize);
  return sentences(
    own
      ? `For ${goal} with ${equipmentOf(answer)}, ${keeping(own.minimumSize)}, in ${hierarchy}.`
      : `No least size gives ${goal} with ${equipmentOf(answer)}.`,
    own && `An access then takes ${formatWait(accessTime)} on average.`,
    best
      ? best.drives !== own?.drives &&
          `It takes only ${counted(Number(best.drives), 'drive')} if you ${keeping(best.minimumSize)}.`
      : 'Nor does any number of drives. A larger disk may help.',
  );
}

/** Each size that was tried, for each answer to one target. */
export function minimumSizeSections(results: readonly PlanResult[]): Content[] {
  return results.filter(hasTiers).map((answer) => {
    const { sizeTrade = [], replay, target, reason } = answer;
    const columns: Column<SizeSetting>[] = [
      { title: 'Least size', cell: ({ minimumSize }) => formatMinimumSize(minimumSize) },
      { title: 'Miss ratio', lesser: 1, cell: ({ missRatio }) => formatRatio(missRatio) },
      { title: 'Mean access', cell: ({ accessTime }) => formatWait(accessTime) },
      { title: tailTitle(target), cell: ({ tailAccessTime }) => formatWait(tailAccessTime) },
      { title: 'Busy', lesser: 2, cell: ({ utilisation }) => formatShare(utilisation) },
      { title: 'Fewest drives', cell: ({ drives, fits }) => String(drives ?? (fits ? 'none will do' : '-')) },
      { title: 'Target', text: true, cell: (row) => (row.fits ? verdictOn(row) : 'smaller files overfill the disk') },
    ];
    return section(`Sizes that go to tape: ${answer.hierarchy} with ${policyLabel(answer)}, ${equipmentOf(answer)}`, [
      table(sizeTrade, columns),
      reason,
      libraryRows(replay).flatMap(workInWords),
    ]);
  });
}
