import { InputError, messageOf } from '../../support/errors.js';
import type { Trace } from '../../trace/trace.js';
import { isOverspent } from '../engines/allowance.js';
import { CountedPeriod } from '../engines/counted-period.js';
import { eventEngine, Pass } from '../engines/start-engine.js';
import { consumeInParts } from '../engines/steps.js';
import type { Tally } from '../engines/tally.js';
import type { ReplaySettings } from '../replay-settings.js';
import { markEstimate } from '../sampled/estimate.js';
import { Equipment } from '../tape/equipment.js';
import { RoughQueue } from '../tape/rough-queue.js';
import type { TapeCalls } from '../tape/tape-call.js';
import { TapeLog, type WaitAllowance } from '../tape/tape-log.js';
import { type HierarchyResult, resultOf } from './hierarchy-result.js';
import type { Layout } from './layout.js';
import { choosePolicyOf, limitOf } from './limits.js';
import { TieredStorage } from './tiered-storage.js';

/** Unless it prefetches, it is plain data that a thread can be sent. */
export interface LayoutsJob {
  layouts: readonly Layout[];
  settings: ReplaySettings;
  percentiles: readonly number[] | undefined;
  /** What a capacity in percent is a share of. */
  peakLiveBytes: number;
}

/** A layout that has been replayed but for its libraries. */
export interface LoggedLayout {
  tally: Tally;
  /** A first guess at the drives that keep the waits within the allowance. */
  roughDrives(allowance: WaitAllowance): Promise<number>;
  withDrives(counts: readonly (number | undefined)[]): Promise<HierarchyResult[]>;
  /** For one number of drives, but with no result once the waits are sure to exceed the allowance. */
  within(drives: number, allowance: WaitAllowance): Promise<HierarchyResult | undefined>;
}

/** Replays the layouts side by side in one pass. A policy that reads the future needs look-ahead. */
export async function runLayouts(
  job: LayoutsJob & { driveCounts: readonly (number | undefined)[] },
  trace: Trace,
): Promise<HierarchyResult[]> {
  const { layouts, settings, driveCounts } = job;
  if (driveCounts.length > 1) {
    return withTapeLogs(job, trace, async (logged) => {
      const results: HierarchyResult[] = [];
      for (const { withDrives } of logged) results.push(...(await withDrives(driveCounts)));
      return results;
    });
  }
  const period = new CountedPeriod(settings.warmup);
  const equipments = layouts.map((layout) => equipperOf(layout, period, settings)(driveCounts[0]));
  return (await replayEach(job, trace, period, equipments)).map(({ resultWith }, at) => resultWith(equipments[at]));
}

/** Replays the layouts once, and lends `use` the means to try any number of drives in each. */
export async function withTapeLogs<T>(
  job: LayoutsJob,
  trace: Trace,
  use: (logged: LoggedLayout[]) => Promise<T>,
): Promise<T> {
  const { layouts, settings } = job;
  const period = new CountedPeriod(settings.warmup);
  const logs = layouts.map(() => new TapeLog(period));
  try {
    const logged = (await replayEach(job, trace, period, logs)).map(({ tally, resultWith }, at): LoggedLayout => {
      const log = logs[at];
      const equipped = equipperOf(layouts[at], period, settings);
      return {
        tally,
        async roughDrives(allowance) {
          const queue = new RoughQueue(layouts[at].tiers, period);
          await log.play(queue);
          return queue.drivesFor(allowance);
        },
        async withDrives(counts) {
          const results: HierarchyResult[] = [];
          for (const drives of counts) {
            const equipment = equipped(drives);
            await log.play(equipment);
            results.push(resultWith(equipment));
          }
          return results;
        },
        async within(drives, allowance) {
          const equipment = equipped(drives);
          // A sample's waits are known only at its end.
          const played = settings.isSample ? log.play(equipment) : log.playWithin(equipment, allowance);
          return (await played) ? resultWith(equipment) : undefined;
        },
      };
    });
    return await use(logged);
  } finally {
    for (const log of logs) log.close();
  }
}

/** Makes a layout's libraries at any number of drives, for the calls of one replay. */
function equipperOf({ tiers }: Layout, period: CountedPeriod, { isSample }: ReplaySettings) {
  const learnt = isSample ? tiers.map(() => ({})) : undefined;
  return (drives?: number) => new Equipment(tiers, drives, period, learnt);
}

/** The pass itself, in which each layout calls its own `libraries`. It gives nothing if all have overspent. */
async function replayEach(job: LayoutsJob, trace: Trace, period: CountedPeriod, libraries: readonly TapeCalls[]) {
  const { layouts, settings, percentiles, peakLiveBytes } = job;
  const chosen = await Promise.all(layouts.map((layout) => Promise.all(layout.tiers.map(choosePolicyOf))));
  const pass = new Pass(period, settings);
  const runs = layouts.map((layout, at) => {
    const blaming = <T>(act: () => T) => blamingPolicies(layout, act);
    const weights = pass.newWeights();
    const limits = () =>
      layout.tiers.map((_, index) =>
        limitOf(layout.tiers.slice(index), chosen[at][index], peakLiveBytes, pass, weights),
      );
    const storage = new TieredStorage(layout, blaming(limits), period, libraries[at], weights);
    const engine = eventEngine(storage, () => new TieredStorage(layout, blaming(limits), period, undefined), pass);
    return { storage, engine, blaming };
  });
  for await (const batch of trace.batches()) {
    for (const consumer of pass.consumers) consumer.consume(batch);
    for (const { engine, blaming } of runs) await consumeInParts(engine, batch, blaming);
    if (runs.every(({ engine }) => isOverspent(settings.allowance, engine.soFar?.()))) return [];
  }
  return runs.map(({ storage, engine, blaming }, at) => {
    const [tally] = blaming(() => engine.finish());
    const readsFuture = chosen[at].some((choice) => choice?.policy.readsFuture);
    const replayed = { seconds: period.seconds, readsFuture, percentiles };
    const resultWith = (equipment: Equipment) => {
      equipment.finish(storage.now);
      return markEstimate(trace, resultOf(tally, storage, equipment, replayed));
    };
    return { tally, resultWith };
  });
}

/** Only a policy can throw during a replay. */
function blamingPolicies<T>({ name, tiers }: Layout, act: () => T): T {
  try {
    return act();
  } catch (cause) {
    const policies = new Set(tiers.flatMap(({ capacity, policy }) => (capacity === undefined ? [] : policy)));
    if (policies.size === 0) throw cause;
    throw new InputError(`The policy ${[...policies].join(' or ')} failed in ${name}: ${messageOf(cause)}`, { cause });
  }
}
