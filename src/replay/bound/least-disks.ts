import { ratio } from '../../support/arrays.js';
import { withRecording } from '../../trace/recording.js';
import { workOn } from '../../trace/threads/recording-threads.js';
import { feed, type Trace } from '../../trace/trace.js';
import { CountedPeriod } from '../engines/counted-period.js';
import type { ReplayOptions } from '../replay-settings.js';
import { BoundEngine } from './bound-engine.js';

/** A search stops when a disk that is too small is within this share of one that may not be. */
const PRECISION = 0.001;
/** Disks tried for each target in a pass. */
const WIDTH = 40;
/** The first pass tries these: 0, and the powers of two. */
const LADDER = [0, ...Array.from({ length: 54 }, (_, power) => 2 ** power)];

type Counting = Pick<ReplayOptions, 'step' | 'prefetch' | 'warmup'>;

/** A prefetched file hits without having stayed, and so by day does one that rises in the order. */
export function boundHolds({ step = 'event', prefetch }: Counting): boolean {
  return step === 'event' && !prefetch;
}

/** For each disk, in any order, the miss ratio that no policy can beat. It takes one pass. */
export async function leastMissRatios(trace: Trace, disks: readonly number[], { warmup }: Counting): Promise<number[]> {
  if (disks.length === 0) return [];
  const capacities = [...new Set(disks)].sort((a, b) => a - b);
  const work = { module: 'replay/bound/least-disks.js', run: boundAt };
  const missRatios = await withRecording(trace, (recording) =>
    workOn(recording, work, { capacities, warmup }, { kind: 'bound' }),
  );
  return disks.map((disk) => missRatios[capacities.indexOf(disk)]);
}

export async function boundAt(
  { capacities, warmup }: { capacities: number[]; warmup?: number },
  trace: Trace,
): Promise<number[]> {
  const period = new CountedPeriod(warmup);
  const engine = new BoundEngine(capacities, period);
  await feed(trace, [period, engine]);
  return engine.finish().map(({ misses, references }) => ratio(misses, references));
}

/** For each miss ratio, the bytes below which no policy can reach it, or null if no disk will do. It takes 3 passes. */
export async function leastDisks(
  trace: Trace,
  targets: readonly number[],
  counting: Counting,
): Promise<(number | null)[]> {
  const searches = targets.map((target) => ({ target, tooSmall: -1, mayDo: Infinity, tries: LADDER }));
  for (let open = searches; open.length > 0; open = open.filter(({ tries }) => tries.length > 0)) {
    const disks = open.flatMap(({ tries }) => tries);
    const missRatios = await leastMissRatios(trace, disks, counting);
    for (const search of open) {
      for (const disk of search.tries) {
        if (missRatios[disks.indexOf(disk)] > search.target) search.tooSmall = disk;
        else search.mayDo = disk;
        if (search.mayDo === disk) break;
      }
      search.tries = between(search.tooSmall, search.mayDo);
    }
  }
  return searches.map(({ tooSmall, mayDo }) => (mayDo === Infinity ? null : tooSmall + 1));
}

function between(low: number, high: number): number[] {
  if (high - low <= Math.max(1, high * PRECISION)) return [];
  const even = Array.from({ length: WIDTH }, (_, step) => Math.round(low + ((high - low) * (step + 1)) / (WIDTH + 1)));
  return even.filter((disk) => disk > low && disk < high);
}
