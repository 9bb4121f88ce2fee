import type { DriveResult } from '../../drive/drive-result.js';
import { formatDuration } from '../../support/units.js';
import { sentences } from '../words.js';

/** An operation is late by a twentieth of the run, but by no less than timers stray, and by no more than a user notices. */
const LATE = { ofRun: 1 / 20, least: 0.02, most: 1 };

const OWN_LAG = "If a higher --concurrency lessens the lag, it was drive's own.";

/** Whether the storage kept to the trace's times. Only a run with a speed has any. */
export function paceInWords({
  lag,
  timeline,
  seconds,
  errors,
}: Pick<DriveResult, 'lag' | 'timeline' | 'seconds' | 'errors'>): string | false {
  const last = timeline.findLast(({ latency }) => latency);
  if (!lag || !last?.latency) return false;
  const late = Math.min(Math.max(LATE.ofRun * seconds, LATE.least), LATE.most);
  // One stall raises only the greatest lag, and a large file only the latency. A backlog raises both.
  const atEnd = Math.min(last.lag ?? 0, last.latency.p50);
  const [most, median] = [lag.max, lag.p50].map(formatDuration);
  if (atEnd > late) return sentences(`The storage did not keep up: it ended ${formatDuration(atEnd)} behind.`, OWN_LAG);
  if (lag.p50 > late)
    return sentences(
      `The storage did not keep up while it was busy: half of the operations began ${median} late or more. It had caught up by the end.`,
      OWN_LAG,
    );
  const subject = errors > 0 ? 'Apart from the operations that failed, the storage' : 'The storage';
  return lag.max > late
    ? `${subject} kept up on the whole: it fell as much as ${most} behind, and caught up again.`
    : `${subject} kept up: no operation began more than ${most} late.`;
}
