import { ratio } from '../../support/arrays.js';
import { InputError } from '../../support/errors.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import { Extent } from '../../trace/extent.js';
import { withRecording } from '../../trace/recording.js';
import type { Trace } from '../../trace/trace.js';
import { inBytes, needPeak } from '../capacities.js';
import { CountedPeriod } from '../engines/counted-period.js';
import type { ReplayResult } from '../replay.js';
import { Answers } from './answers.js';
import { Audit } from './audit.js';
import { EngineProcess } from './engine-process.js';
import { EventLines } from './event-lines.js';

const PROTOCOL_VERSION = 1;
const DEFAULT_TIMEOUT = 30;

export interface EngineOptions {
  /** Shell commands. Each is run once for each capacity. */
  engines: readonly string[];
  /** Bytes, or sizes such as `4GiB` and `10%`. */
  capacities: readonly (number | string)[];
  /** Seconds at the start of the trace that are replayed but not counted. */
  warmup?: number;
  /** How many seconds an engine may go without taking an event or giving an answer; 30 unless given. */
  timeout?: number;
}

/** Replays a trace through programs that speak the engine protocol, and audits their answers. */
export async function replayEngine(trace: Trace, options: EngineOptions): Promise<ReplayResult[]> {
  const { engines, capacities, timeout = DEFAULT_TIMEOUT } = options;
  if (capacities.length === 0) throw new InputError('--engine needs --capacity, such as 4GiB or 10%.');
  if (engines.some((command) => command.trim() === '' || command.includes('\0')))
    throw new InputError('--engine needs a command to run.');
  if (!(timeout > 0)) throw new InputError('--engine-timeout must be above 0.');
  const run = async (source: Trace, peakLiveBytes: number) => {
    const results: ReplayResult[] = [];
    for (const command of engines) {
      for (const capacity of inBytes(capacities, peakLiveBytes)) {
        results.push(await runEngine(source, command, capacity, new CountedPeriod(options.warmup), timeout));
      }
    }
    return results;
  };
  if (!needPeak(capacities) && engines.length * capacities.length === 1) return run(trace, 0);
  return withRecording(trace, async (recording) => run(recording, (await Extent.of(recording)).peakLiveBytes));
}

async function runEngine(trace: Trace, command: string, capacity: number, period: CountedPeriod, timeout: number) {
  const audit = new Audit(capacity, period);
  const lines = new EventLines();
  const engine = new EngineProcess(command, `filetide ${PROTOCOL_VERSION} ${capacity}\n`, new Answers(audit), timeout);
  try {
    for await (const batch of trace.batches()) {
      period.consume(batch);
      for (const events of lines.add(batch)) await engine.send(events);
    }
    for (const events of lines.finish()) await engine.send(events);
    await engine.finish();
  } finally {
    engine.stop();
  }
  const { tally } = audit;
  return {
    policy: command,
    ...tally,
    missRatio: ratio(tally.misses, tally.references),
    byteMissRatio: ratio(tally.bytesRecalled, tally.bytesReferenced),
    days: period.seconds / SECONDS_PER_DAY,
    step: 'event' as const,
    readsFuture: false,
    exact: true,
  };
}
