import { throwIfAborted } from '../../support/abort.js';
import type { CautionFields } from '../../support/caution.js';
import { type Progress, raiseCaution, reportPass, withListeners } from '../../support/running-call.js';
import { type Channel, load } from '../../support/thread.js';
import type { ThreadCall } from '../../support/thread-call.js';
import { type Order, type Team, withTeam } from '../../support/thread-team.js';
import { Recording, type SharedFuture, type SharedRecording } from '../recording.js';

/** A thread takes long to start and warm up. It pays once this many events are waiting, or tasks have taken so long. */
const FOR_THREADS = { events: 2_000_000, milliseconds: 1500 };
/** Tasks on so few events end too soon to keep the threads waiting, so this thread does its share of them. */
const SHORT_EVENTS = 500_000;
const PROGRESS_EVERY_MS = 100;
const MODULE = 'trace/threads/recording-threads.js';

/** An exported function that goes through a recording, named so that a thread can load it. */
export interface RecordingWork<Task, Result> {
  /** Relative to `dist/`. */
  module: string;
  run: (task: Task, recording: Recording) => Promise<Result>;
}

export interface WorkOptions {
  /** Tasks of one kind take about as long as each other. */
  kind: string;
  looksAhead?: boolean;
  /** False if the task holds a function, which cannot be sent to a thread. */
  isPlainData?: boolean;
  /** It calls `workOn` itself. Here it must not hold up those tasks, and on a thread they stay on that thread. */
  asksForMore?: boolean;
  /** It takes as long as about so many replays of the recording. One unless given. */
  replays?: number;
}

/** A call on the recording that threads know by `id`. It `opens` on a thread's first. */
type Loan = ThreadCall & { id: number; opens?: SharedRecording; future?: SharedFuture };

/** The number by which threads know a recording, those that have it, and how far its tasks have come. */
interface Lending {
  id: number;
  borrowers: Set<Channel>;
  done: number;
  tasks: number;
}

const lendings = new WeakMap<Recording, Lending>();
/** On a thread, the recordings that it has been lent. */
const borrowed = new Map<number, Recording>();
let lent = 0;
let runningHere = 0;

/** Does a task on a thread that shares the recording, or here if a thread would not pay. A few run at once. */
export function workOn<Task, Result>(
  recording: Recording,
  { module, run }: RecordingWork<Task, Result>,
  task: Task,
  { kind, looksAhead, isPlainData = true, asksForMore, replays = 1 }: WorkOptions,
): Promise<Result> {
  const events = recording.events * replays;
  return withTeam(async (team) => {
    if (asksForMore && (team.size === 1 || events < FOR_THREADS.events)) return run(task, recording);
    if (looksAhead) await recording.lookAhead();
    const lending = lendingOf(recording);
    if (lending.done >= lending.tasks) lending.done = lending.tasks = 0;
    lending.tasks++;
    return team.inTurn(`${kind} ${events}`, events, async () => {
      throwIfAborted();
      const isMuch = team.load >= FOR_THREADS.events || team.busyMilliseconds >= FOR_THREADS.milliseconds;
      const isFreeHere = events < SHORT_EVENTS && runningHere === 0;
      if (isPlainData && team.size > 1 && !isFreeHere && (isMuch || team.members.size > 0)) {
        const future = looksAhead ? recording.sharedFuture() : undefined;
        return onThread<Result>(team, recording, { module, name: run.name, task }, future);
      }
      lending.tasks--;
      runningHere++;
      return run(task, recording).finally(() => runningHere--);
    });
  });
}

function lendingOf(recording: Recording): Lending {
  const known = lendings.get(recording);
  if (known) return known;
  const lending = { id: lent++, borrowers: new Set<Channel>(), done: 0, tasks: 0 };
  lendings.set(recording, lending);
  recording.onClose = () => {
    const notice: Order = { module: MODULE, name: giveBack.name, task: lending.id, isNotice: true };
    for (const thread of lending.borrowers) thread.send(notice);
  };
  return lending;
}

async function onThread<Result>(
  team: Team,
  recording: Recording,
  call: ThreadCall,
  future?: SharedFuture,
): Promise<Result> {
  const lending = lendingOf(recording);
  const { id, borrowers } = lending;
  const { events } = recording;
  const callFor = (thread: Channel) => {
    const task: Loan = { ...call, id, opens: borrowers.has(thread) ? undefined : recording.shared(), future };
    borrowers.add(thread);
    return { module: MODULE, name: runOnLoan.name, task };
  };
  let before = 0;
  const reach = (share: number) => {
    lending.done += share - before;
    before = share;
    reportPass('Going through the trace', Math.round(lending.done * events), lending.tasks * events);
  };
  const { result, cautions } = await team.call<{ result: Result; cautions: CautionFields[] }>(callFor, reach);
  reach(1);
  for (const caution of cautions) raiseCaution(caution);
  return result;
}

export async function runOnLoan({ module, name, task, id, opens, future }: Loan, channel: Channel) {
  if (opens) borrowed.set(id, Recording.from(opens));
  const recording = borrowed.get(id);
  recording?.useFuture(future);
  const cautions: CautionFields[] = [];
  let told = performance.now();
  const onProgress = ({ done, total, kind }: Progress) => {
    if (kind !== 'pass' || performance.now() - told < PROGRESS_EVERY_MS) return;
    told = performance.now();
    // Shares are in steps that add up without rounding.
    channel.send(Math.min(Math.floor((done / total) * 256), 255) / 256);
  };
  const onCaution = (caution: CautionFields) => cautions.push(caution);
  const run = (await load(module))[name];
  return { result: await withListeners({ onProgress, onCaution }, () => run(task, recording)), cautions };
}

export function giveBack(id: number): void {
  borrowed.delete(id);
}
