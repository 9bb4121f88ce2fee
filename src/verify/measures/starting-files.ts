import { lastUseOfPresent } from '../../replay/engines/engine.js';
import { grown } from '../../support/arrays.js';
import { quantile } from '../../support/statistics.js';
import { parseDuration, parseSize } from '../../support/units.js';
import { Op } from '../../trace/batch.js';
import type { Trace } from '../../trace/trace.js';
import { type Measure, type MeasureFamily, type Settings, UNIT, unitOf } from './measure.js';
import { restingOn } from './reading.js';

/** The `present` rows of a trace. Idle times are in seconds. */
export class StartingFiles {
  files = 0;
  bytes = 0;
  private size = new Float64Array(0);
  private idle = new Float64Array(0);

  /** It reads no further than the first batch that ends in another kind of row. */
  static async of(trace: Trace): Promise<StartingFiles> {
    const start = new StartingFiles();
    for await (const batch of trace.rows()) {
      start.size = grown(start.size, start.files + batch.length);
      start.idle = grown(start.idle, start.files + batch.length);
      for (let row = 0; row < batch.length; row++) {
        if (batch.op[row] !== Op.present) continue;
        start.idle[start.files] = batch.time[row] - lastUseOfPresent(batch, row);
        start.size[start.files++] = batch.size[row];
        start.bytes += batch.size[row];
      }
      if (batch.length > 0 && batch.op[batch.length - 1] !== Op.present) break;
    }
    return start;
  }

  sizeAt(share: number): number {
    return quantile(this.size.subarray(0, this.files), share);
  }

  /** The share of the bytes that are idle for longer than `seconds`. */
  coldShare(seconds: number): number {
    return this.sumOf((size, idle) => (idle > seconds ? size : 0)) / this.bytes;
  }

  sumOf(term: (size: number, idle: number) => number): number {
    let total = 0;
    for (let file = 0; file < this.files; file++) total += term(this.size[file], this.idle[file]);
    return total;
  }
}

interface StartMeasure extends Measure {
  of(start: StartingFiles, settings: Settings): number;
}

const measure = (description: string, settings: Measure['settings'], of: StartMeasure['of']): StartMeasure => ({
  description,
  settings,
  scaling: 'constant',
  atStart: true,
  of,
});
const total = (...parts: Parameters<typeof measure>): StartMeasure => ({
  ...measure(...parts),
  scaling: 'proportional',
});
const UNDER = { under: { kind: 'text', description: 'The size.', required: true } } as const;

const MEASURES: Record<string, StartMeasure> = {
  'starting-files': total('Files at the start.', {}, ({ files }) => files),
  'starting-bytes': total('Their total size.', { unit: UNIT }, ({ bytes }) => bytes),
  'starting-mean-size': measure('Their mean size.', { unit: UNIT }, ({ files, bytes }) => bytes / files),
  'starting-size': measure(
    'The size that a share of them are no larger than.',
    { share: { kind: 'number', description: 'That share. 0.5, the median, unless given.' }, unit: UNIT },
    (start, { share = 0.5 }) => start.sizeAt(Number(share)),
  ),
  'starting-small-share': measure('The share of them that are smaller than a size.', UNDER, (start, { under }) => {
    const limit = parseSize(String(under));
    return start.sumOf((size) => Number(size < limit)) / start.files;
  }),
  'starting-small-byte-share': measure('The share of the bytes in those.', UNDER, (start, { under }) => {
    const limit = parseSize(String(under));
    return start.sumOf((size) => (size < limit ? size : 0)) / start.bytes;
  }),
  'starting-cold-share': measure(
    'The share of the bytes at the start that are idle for longer than a time.',
    { over: { kind: 'duration', description: 'The idle time.', required: true } },
    (start, { over }) => start.coldShare(parseDuration(String(over))),
  ),
};

/** What a listing taken at the start of the trace shows. */
export const startingFiles: MeasureFamily = {
  measures: MEASURES,
  async measure(trace, requests) {
    const start = await StartingFiles.of(trace);
    return requests.map((request) => {
      const { of, scaling } = MEASURES[request.measure];
      const value = of(start, request.with) / unitOf(request.with);
      return scaling === 'proportional' ? value : restingOn(value, start.files, 'starting files');
    });
  },
};
