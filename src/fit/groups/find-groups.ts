import { sum } from '../../support/arrays.js';
import { type FileFeatures, kindOf } from '../features.js';
import type { FileLives } from '../file-lives.js';
import { mayHaveClock } from '../hide-files.js';
import { numbersBelow, total } from '../samples.js';
import type { FileFolders } from '../tree/file-folders.js';
import { byAge, byFolder, byNeighbours } from './candidates.js';
import { GroupVisits } from './group-visits.js';
import { SharedTimes } from './shared-times.js';

export const NO_GROUP = -1;
/** The bytes of a profile that groups may take before their classes are cut, and about what their parts take. */
const ROOM = 90_000;
const [CLASS_BYTES, VISIT_BYTES, ATTENDANCE_BYTES, CLOCK_BYTES] = [240, 12, 4, 1200];
/** The least share of the events and bytes, and the fewest references, for a group with visits and for one with a clock. */
const LEAST_WITH_VISITS = { weight: 0.0002, references: 10 };
const LEAST_WITH_CLOCK = { weight: 0.002, references: 100 };
/** How much likelier, as a logarithm, the group's other files must make the time of a use than all files do. */
const LEAST_GAIN = 0.2;
/** Files are left to their runs if those are fewer than this share of them. A small folder has some runs by chance. */
const LEAST_SEPARATE = { usual: 0.8, small: 0.4 };
/** A follower is sought among a dozen files. Up to its square, a shuffled file has one that comes twice by chance. */
const SMALL_FOLDER = 144;
/** How near neighbours come. A wide window joins small groups to each other, and a narrow one leaves large ones in pieces. */
const WINDOWS = [4, 32];

/** Sets of files that are used at the same times, such as datasets. */
export interface FileGroups {
  count: number;
  /** Each file's group, from 0, or `NO_GROUP`. */
  ofFile: Int16Array;
  /** Those of the first groups. The files of each further group only share a clock. */
  visits: GroupVisits[];
}

export function noGroups(lives: FileLives): FileGroups {
  return { count: 0, ofFile: new Int16Array(lives.files).fill(NO_GROUP), visits: [] };
}

export function visitsOf({ ofFile, visits }: FileGroups, file: number): GroupVisits | undefined {
  return ofFile[file] === NO_GROUP ? undefined : visits[ofFile[file]];
}

/** As `kindOf`, and the files of a class are also of one group. */
export function kindInGroup(lives: FileLives, groups: FileGroups, file: number): number {
  return kindOf(lives, file, visitsOf(groups, file) !== undefined) + 256 * (groups.ofFile[file] + 1);
}

interface Candidate {
  files: Uint32Array;
  worth: number;
}

/** Tries folders at every depth. If none is a group it tries files of one age, and then files that come near each other. */
export function findGroups(
  lives: FileLives,
  features: FileFeatures,
  folders: FileFolders | undefined,
  leaderOf: Uint32Array,
): FileGroups {
  const times = new SharedTimes(lives);
  const weightOf = (files: Uint32Array) =>
    total(files, (file) => features.eventShare[file] + features.byteShare[file]) / 2;
  const reaches = (files: Uint32Array, { weight, references } = LEAST_WITH_VISITS) =>
    weightOf(files) >= weight &&
    total(files, (file) => Math.max(0, lives.endOfReferences(file) - lives.firstReferenceOf(file))) >= references;
  // The files of a run foretell each other, which says nothing for a set of several runs.
  const leadersOf = (files: Uint32Array) => Uint32Array.from(new Set(files.map((file) => leaderOf[file])));
  const gainOf = (files: Uint32Array, leaders = leadersOf(files)) => times.gainOf(leaders.length > 1 ? leaders : files);
  const areInRuns = (files: Uint32Array, share = LEAST_SEPARATE.usual) =>
    leadersOf(files).length < share * files.length;
  const tried = (files: Uint32Array): Candidate[] => {
    const gain = reaches(files) && mayHaveClock(lives, files) ? gainOf(files) : 0;
    return gain >= LEAST_GAIN ? [{ files, worth: gain * weightOf(files) }] : [];
  };
  const worthOf = (candidates: Candidate[]) => sum(candidates.map(({ worth }) => worth));
  const below = (files: Uint32Array, depth: number): Candidate[] =>
    (folders ? byFolder(folders, files, depth) : []).flatMap((folder) => {
      const [whole, parts] = [tried(folder), reaches(folder) ? below(folder, depth + 1) : []];
      return worthOf(whole) >= worthOf(parts) ? whole : parts;
    });
  let candidates = below(numbersBelow(lives.files), 1);
  if (candidates.length === 0) candidates = byAge(lives).flatMap(tried);
  // Nearness alone is too little for a clock, which the fit's other groupings give where it helps.
  const needsVisits = candidates.length === 0;
  if (needsVisits) {
    const [narrow, wide] = byNeighbours(lives, WINDOWS).map((sets) =>
      sets.filter((files) => !areInRuns(files)).flatMap(tried),
    );
    candidates = worthOf(narrow) >= worthOf(wide) ? narrow : wide;
  }

  const [visited, clocked]: Uint32Array[][] = [[], []];
  const visits: GroupVisits[] = [];
  let room = ROOM;
  for (const { files } of candidates.sort((a, b) => b.worth - a.worth)) {
    const own = GroupVisits.of(lives, files);
    const separate = LEAST_SEPARATE[files.length <= SMALL_FOLDER ? 'small' : 'usual'];
    const isUnfit = own
      ? !own.keepsGaps || (!own.isInOrder && areInRuns(files, separate))
      : needsVisits || !reaches(files, LEAST_WITH_CLOCK);
    if (isUnfit) continue;
    const kinds = new Set(Array.from(files, (file) => kindOf(lives, file, own !== undefined))).size;
    room -= kinds * CLASS_BYTES + (own ? own.count * (VISIT_BYTES + kinds * ATTENDANCE_BYTES) : CLOCK_BYTES);
    if (room < 0) break;
    (own ? visited : clocked).push(files);
    if (own) visits.push(own);
  }
  const { ofFile } = noGroups(lives);
  for (const [group, files] of [...visited, ...clocked].entries()) for (const file of files) ofFile[file] = group;
  return { count: visited.length + clocked.length, ofFile, visits };
}
