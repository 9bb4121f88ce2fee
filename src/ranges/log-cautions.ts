// A disk that is planned on a whole log is exact, and has no range. It may still rest on a part of the log that will not
// come again, so it is tried once more without that part, and gets a caution only if it then comes out clearly otherwise.

import { cautionOfFloor, diskToBuy, LEAST_MISSES } from '../plan/near-floor.js';
import { DEFAULT_POLICIES, type PlanOptions } from '../plan/plan.js';
import type { PlanResult } from '../plan/plan-result.js';
import type { SearchSpace } from '../plan/planner.js';
import { shortfall } from '../plan/target.js';
import { choosePolicies } from '../replay/choose-policies.js';
import { replay } from '../replay/replay.js';
import { asSubtask, currentListeners, raiseCaution } from '../support/running-call.js';
import { type EventBatch, isReference } from '../trace/batch.js';
import { Extent } from '../trace/extent.js';
import { filterTrace } from '../trace/filter.js';
import { NO_LABEL } from '../trace/labels.js';
import type { Recording } from '../trace/recording.js';
import { sizeOfOne } from '../trace/sampling/weights.js';
import { type BatchConsumer, feed, type Trace } from '../trace/trace.js';

/** A disk that is off by this factor is another purchase. */
const CLEARLY = 1.5;
/** A user stands out with this share of the references, among at least so many users. */
const [BUSY_SHARE, LEAST_USERS] = [1 / 3, 10];
/** Later users are not counted, which bounds the memory. */
const MOST_USERS = 500_000;
/** A file stands out with this share of the disk, if no more than so many do. */
const [LARGE_SHARE, MOST_LARGE] = [0.1, 10];

/** Raises the cautions of the best of `results` that a real system could run. They take replays, of a long log's sample, and only if someone listens. */
export async function cautionOfLog(
  { trace: log, pilotSample: sample }: SearchSpace,
  results: readonly PlanResult[],
  options: PlanOptions,
): Promise<void> {
  if (!currentListeners().some(({ onCaution }) => onCaution)) return;
  const best = diskToBuy(results);
  if (!best) return;
  const isEnough = sample && sample.leastCapacity <= best.replay.capacity / CLEARLY;
  await cautionOfDisk(isEnough ? sample.trace : log, best, options);
}

async function cautionOfDisk(log: Recording, answer: PlanResult, options: PlanOptions): Promise<void> {
  const { policies = DEFAULT_POLICIES, targets: _, warmup = 0, ...how } = options;
  const chosen = (await choosePolicies(policies, options.step ?? 'event')).find(({ label }) => label === answer.policy);
  // A program's own policy may be counting its calls, and the bound is no policy.
  if (typeof chosen?.request !== 'string' || 'bound' in answer.replay) return;
  const { capacity, misses, coldMisses } = answer.replay;
  const [smaller, larger] = [Math.floor(capacity / CLEARLY), Math.ceil(capacity * CLEARLY)];
  if (smaller === 0) return;

  /** The disk that shows the answer to be clearly too large or too small for `trace`, if either does. */
  const otherDisk = async (trace: Trace, from = warmup) => {
    const asked = { ...how, policies: [chosen.request], capacities: [smaller, larger], warmup: from };
    const results = await asSubtask(() => replay(trace, asked));
    if (results[0].references < LEAST_MISSES) return undefined;
    const [onSmaller, onLarger] = results.map((result) => shortfall(result, answer.target) === 0);
    return onSmaller ? smaller : onLarger ? undefined : larger;
  };

  const { firstTime, lastTime, hasSizes } = await Extent.of(log);
  const inFiles = !hasSizes;
  const later = (lastTime - firstTime - warmup) / 2;
  const atEnd = later > 0 ? await otherDisk(log, warmup + later) : undefined;
  const share = coldMisses / misses;
  if (atEnd === larger) raiseCaution({ kind: 'busier-end', later, capacity: larger, inFiles });
  else if (atEnd === smaller && share > 0.5)
    raiseCaution({ kind: 'first-reads', share, later, capacity: smaller, inFiles });
  else cautionOfFloor(answer);

  const leaders = new Leaders(hasSizes ? LARGE_SHARE * capacity : Infinity);
  await feed(log, [leaders]);
  const busiest = leaders.busiest();
  if (busiest) {
    const others = without(log, (batch, row) => batch.user[row] === busiest.user);
    const other = await otherDisk(others);
    if (other)
      raiseCaution({ kind: 'one-user', share: busiest.share, capacity: other, inFiles, needsMore: other === larger });
  }
  const files = leaders.large.size;
  if (files > 0 && files <= MOST_LARGE) {
    const others = without(log, (batch, row) => leaders.large.has(batch.names.text(row)));
    const size = Math.min(...leaders.large.values());
    if ((await otherDisk(others)) === smaller) raiseCaution({ kind: 'few-files', files, size, capacity: smaller });
  }
}

function without(log: Trace, isLeftOut: (batch: EventBatch, row: number) => boolean): Trace {
  return filterTrace(log, (batch, row) => !(isReference(batch.op[row]) && isLeftOut(batch, row)));
}

/** Finds the user and the files that stand out. */
class Leaders implements BatchConsumer {
  /** Sizes by name. It stops at one more than `MOST_LARGE`. */
  readonly large = new Map<string, number>();
  private readonly byUser = new Map<number, number>();
  private references = 0;

  constructor(private readonly largeSize: number) {}

  consume(batch: EventBatch): void {
    const { length, op, user, size, weight, names } = batch;
    for (let row = 0; row < length; row++) {
      if (!isReference(op[row])) continue;
      this.references += weight[row];
      const own = sizeOfOne(size[row], weight[row]);
      if (own >= this.largeSize && this.large.size <= MOST_LARGE) this.large.set(names.text(row), own);
      if (user[row] === NO_LABEL) continue;
      const count = this.byUser.get(user[row]) ?? 0;
      if (count > 0 || this.byUser.size < MOST_USERS) this.byUser.set(user[row], count + weight[row]);
    }
  }

  busiest(): { user: number; share: number } | undefined {
    if (this.byUser.size < LEAST_USERS) return undefined;
    const [user, count] = [...this.byUser].reduce((most, other) => (other[1] > most[1] ? other : most));
    const share = count / this.references;
    return share >= BUSY_SHARE ? { user, share } : undefined;
  }
}
