import type { Load } from '../../model/parts/fitted/schema.js';
import { isWholeDays } from '../../model/parts/fitted/sessions/event-times.js';
import type { OpLoad, Sessions } from '../../model/parts/fitted/sessions/schema.js';
import { SECONDS_PER_DAY, SECONDS_PER_HOUR } from '../../support/time.js';
import { WARM_ROWS } from '../../support/warm.js';
import { type EventBatch, OP_NAMES, Op } from '../../trace/batch.js';
import { NO_LABEL } from '../../trace/labels.js';
import { feed, type Trace } from '../../trace/trace.js';
import type { FileLives } from '../file-lives.js';
import type { FileUsers } from '../file-users.js';
import { writtenBytes } from '../fit-classes.js';
import type { FittedLoad } from '../fit-load.js';
import { LifeNumbers } from '../life-counts.js';
import type { FileFolders } from '../tree/file-folders.js';
import { BurstTally } from './burst-tally.js';
import { OpTally } from './op-tally.js';
import { SessionTally } from './session-tally.js';
import { StepTally } from './step-tally.js';

/** Events change places with so many neighbours for each file, which is about what the smallest disks of interest hold. */
const REACH_PER_FILE = 0.02;
const [LEAST_REACH, MOST_REACH] = [12, 32];
/** Files stay with their users if this share of the later events are on files that have only one. */
const PRIVATE_SHARE = 0.25;
const OWNED_SHARE = 0.8;
const MOST_OWN_REACH = 20_000;
/** The room for the section. Only the loads of single operations can exceed it. */
const SECTION_BYTES = 60_000;

/** The bursts, sessions and kinds of step of a log, from one pass over it. */
export async function fitSessions(
  trace: Trace,
  { lives, users }: { lives: FileLives; users: FileUsers },
  { load, origin, realStep }: FittedLoad,
  folders: FileFolders | undefined,
): Promise<Sessions> {
  const hasUsers = lives.users > 1;
  const { timeOfDay = 0 } = load;
  const bursts = load.step === realStep ? new BurstTally(load.step, load.from, load.to) : undefined;
  const sessions = hasUsers ? new SessionTally(lives.users, realStep ?? load.step, load.events.length) : undefined;
  // Rows without a user count as those of one more.
  const steps = new StepTally(lives.files, hasUsers ? lives.users + 1 : 1, folders);
  const ops = new OpTally(load.events.length);
  const numbers = new LifeNumbers();
  const userNumbers = new Map<number, number>();
  const numberOf = (label: number) => userNumbers.get(label) ?? userNumbers.set(label, userNumbers.size).size - 1;
  const consume = (batch: EventBatch) => {
    const { length, time, op, user } = batch;
    const files = numbers.of(batch);
    for (let row = 0; row < length; row++) {
      if (row % WARM_ROWS === 0) steps.warm(files, row, Math.min(row + WARM_ROWS, length));
      if (op[row] === Op.present) continue;
      const seconds = time[row] - origin;
      const isNamed = hasUsers && user[row] !== NO_LABEL;
      const own = isNamed ? numberOf(user[row]) : hasUsers ? lives.users : 0;
      const hour = (((seconds + timeOfDay) / SECONDS_PER_HOUR) | 0) % 24;
      if (bursts) ops.add(op[row], hour, Math.floor(seconds / load.step));
      bursts?.add(Math.floor(seconds));
      if (isNamed) sessions?.add(seconds, own, op[row] === Op.delete);
      steps.add(files[row], own, op[row]);
    }
  };
  await feed(trace, [{ consume }]);
  const opLoads = bursts && load.to - load.from >= 2 * SECONDS_PER_DAY ? ops.loads : undefined;
  const ownReach = () => Math.min(MOST_OWN_REACH, Math.max(1, sessions?.eventsAway ?? 0));
  const section = {
    reach: Math.round(Math.min(MOST_REACH, Math.max(LEAST_REACH, REACH_PER_FILE * lives.files))),
    ...bursts?.finish(),
    ...(bursts && isWholeDays(load.step) && { hours: ops.hours }),
    ...steps.finish(),
    ...(sessions &&
      userNumbers.size > 0 && {
        users: {
          ...sessions.finish(),
          ...(arePrivate(lives, users) && {
            ownReach: ownReach(),
            ...(folders && haveOwners(lives, folders) && { ownFolders: true }),
          }),
        },
      }),
  };
  if (!opLoads) return section;
  const named = (loads: (OpLoad | undefined)[]) =>
    Object.fromEntries(loads.flatMap((own, op) => (own ? [[OP_NAMES[op], own]] : [])));
  const choices = [await withOwnBursts(trace, opLoads, load, origin), opLoads].map((loads) => ({
    ...section,
    byOp: named(loads),
  }));
  return choices.find((choice) => writtenBytes(choice) <= SECTION_BYTES) ?? section;
}

async function withOwnBursts(
  trace: Trace,
  loads: (OpLoad | undefined)[],
  { step, from, to }: Load,
  origin: number,
): Promise<(OpLoad | undefined)[]> {
  const tallies = loads.map(() => new BurstTally(step, from, to));
  for await (const { length, time, op } of trace.rows())
    for (let row = 0; row < length; row++)
      if (op[row] !== Op.present) tallies[op[row]].add(Math.floor(time[row] - origin));
  return loads.map((own, op) => own && { ...own, ...tallies[op].finish() });
}

function arePrivate(lives: FileLives, { counts }: FileUsers): boolean {
  let [own, all] = [0, 0];
  for (let file = 0; file < lives.files; file++) {
    all += lives.eventsOf(file) - 1;
    if (counts[file] === 1 && !lives.isCommon(file)) own += lives.eventsOf(file) - 1;
  }
  return own > PRIVATE_SHARE * all;
}

/** Whether nearly all files have the first user of their folder's first file, and there are folders for all. */
function haveOwners(lives: FileLives, { folder, count }: FileFolders): boolean {
  const owners = new Map<number, number>();
  let kept = 0;
  for (let file = 0; file < lives.files; file++) {
    const user = lives.userOf[lives.offsets[file]];
    if (owners.get(folder[file]) === user) kept++;
    else if (!owners.has(folder[file])) owners.set(folder[file], user);
  }
  return count >= lives.users && kept > OWNED_SHARE * (lives.files - owners.size);
}
