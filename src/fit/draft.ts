import { LoadCurve } from '../model/parts/fitted/load-curve.js';
import type { Fitted } from '../model/parts/fitted/schema.js';
import { hasSteps } from '../model/parts/fitted/sessions/step-shares.js';
import { PROFILE_FORMAT, type Profile, USER_LIMIT } from '../model/profile-schema.js';
import { inTurn } from '../support/abort.js';
import { InputError } from '../support/errors.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import { Extent } from '../trace/extent.js';
import type { Trace } from '../trace/trace.js';
import { type FileFeatures, featuresOf, joinRuns } from './features.js';
import { FileLives } from './file-lives.js';
import { FileUsers } from './file-users.js';
import type { FileFacts } from './fit-class.js';
import { fitClasses } from './fit-classes.js';
import { type FittedLoad, fitLoad } from './fit-load.js';
import { fitPartialReads } from './fit-partial-reads.js';
import { fitSharing } from './fit-sharing.js';
import { fitStartingTiers } from './fit-starting-tiers.js';
import { fitTable } from './fit-table.js';
import { GROUPINGS, type Grouping } from './groupings.js';
import { findGroups, noGroups } from './groups/find-groups.js';
import { FileRuns } from './groups/find-runs.js';
import { fitRenewal } from './renewal.js';
import { roundRareValues } from './round-sizes.js';
import { errorByUsers, errorsByTime } from './sampling-errors.js';
import { inCrowds } from './sessions/crowds.js';
import { fitSessions } from './sessions/fit-sessions.js';
import { FileFolders } from './tree/file-folders.js';
import { KeptNames, type NamesToKeep } from './tree/kept-names.js';
import { setBranchesApart } from './tree/logged-branches.js';
import { LoggedTree } from './tree/logged-tree.js';

/** The room for the classes, with their clocks and visits. With the other sections a profile stays under 250,000 bytes. */
const CLASS_BYTES = 130_000;
const USERS = { knots: 30, tolerance: 0.01 };

/** The files with their groups and runs, or each by itself. */
interface Arrangement {
  facts: FileFacts;
  features: FileFeatures;
  tree: LoggedTree | undefined;
}

/** The first profile that `fit` would try, unchecked. It has the trace's users, load and sampling errors. */
export async function draftOf(real: Trace): Promise<Profile> {
  const timing = await fitLoad(real, await extentToFit(real));
  return (await ProfileBuilder.of(real, await FileLives.of(real), timing)).draft(GROUPINGS[0]);
}

export async function extentToFit(real: Trace): Promise<Extent> {
  const extent = await Extent.of(real);
  if (extent.references === 0) throw new InputError(`${real.name} has no reads or writes, so there is nothing to fit.`);
  return extent;
}

/** Makes profiles, still without expected figures, from one trace's files. */
export class ProfileBuilder {
  private apart: Arrangement | undefined;

  private constructor(
    private readonly together: Arrangement,
    private readonly arrangeApart: () => Promise<Arrangement>,
    /** All that does not depend on how the files are grouped. */
    private readonly common: Omit<Fitted, 'classes'>,
    private readonly start: string | undefined,
    /** The sections beside `fitted`. */
    private readonly sections: Partial<Profile>,
  ) {}

  static async of(trace: Trace, lives: FileLives, timing: FittedLoad, keep?: NamesToKeep): Promise<ProfileBuilder> {
    const { load, start } = timing;
    const rounding = await inTurn(() => roundRareValues(lives));
    const users = await inTurn(() => new FileUsers(lives));
    const sharing = await inTurn(() => fitSharing(lives, users));
    const curve = new LoadCurve(load, lives.events);
    const [first, last] = [curve.tickAt(0), curve.tickAt(lives.events - 0.5)];
    const timeAt = (position: number) => (curve.tickAt(position) - first) / (last - first + 1);
    const { growth, renewed } = await fitRenewal(lives, timeAt);
    const byUsers = await inTurn(() => errorByUsers(lives, users));
    const folders = await FileFolders.of(trace, await KeptNames.of(trace, keep));
    const common = {
      users: Math.min(users.owned.length, USER_LIMIT),
      events: lives.events,
      growth,
      owners: fitTable(inCrowds(users.owned.slice()), USERS),
      activity: fitTable(inCrowds(users.used.slice()), USERS),
      ...(sharing && { sharing: sharing.section }),
      errors: { ...(byUsers && { users: byUsers }), ...(await inTurn(() => errorsByTime(lives, timeAt))) },
      load,
      sessions: await fitSessions(trace, { lives, users }, timing, folders),
    };
    const facts = { lives, rounding, users, renewed, unshared: sharing?.unshared };
    const secondsAt = (position: number) => curve.tickAt(position) / curve.ticksPerMs / 1000;
    const arrange = async (areTogether: boolean): Promise<Arrangement> => {
      const features = await inTurn(() => featuresOf(lives));
      let groups = noGroups(lives);
      let runs = new FileRuns(lives, groups);
      if (areTogether) {
        const hasOrder = hasSteps(common.sessions);
        if (hasOrder) await inTurn(() => runs.find(secondsAt));
        groups = await inTurn(() => findGroups(lives, features, folders, runs.leaderOf));
        // A run must not reach across two groups.
        if (hasOrder && groups.count > 0) runs = await inTurn(() => new FileRuns(lives, groups).find(secondsAt));
      }
      if (folders) setBranchesApart(features, folders);
      joinRuns(features, runs.runs);
      const tree = folders && (await inTurn(() => new LoggedTree(folders, lives, groups, runs.leaderOf)));
      return { facts: { ...facts, groups, runs }, features, tree };
    };
    const sections = { ...(await fitPartialReads(trace)), ...(await fitStartingTiers(trace)) };
    return new ProfileBuilder(await arrange(true), () => arrange(false), common, start, sections);
  }

  get facts(): FileFacts {
    return this.together.facts;
  }

  /** The profile without its files. */
  get outline(): Profile {
    const { common, facts, start } = this;
    const { sizeUnit } = facts.lives;
    return {
      formatVersion: PROFILE_FORMAT,
      description: 'Fitted to a trace by filetide fit.',
      ...(start && { start }),
      days: common.load.to / SECONDS_PER_DAY,
      users: { count: common.users },
      ...(sizeUnit > 1 && { sizeUnit }),
    };
  }

  async draft(grouping: Grouping): Promise<Profile> {
    const { common } = this;
    if (grouping.apart) this.apart ??= await this.arrangeApart();
    const arrangement = (grouping.apart && this.apart) || this.together;
    const { members, ...classes } = await fitClasses(arrangement.facts, arrangement.features, grouping, CLASS_BYTES);
    const tree = await inTurn(() => arrangement.tree?.section(members));
    return { ...this.outline, ...this.sections, ...(tree && { tree }), fitted: { ...common, ...classes } };
  }
}
