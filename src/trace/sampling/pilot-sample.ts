import { type Recording, withRecording } from '../recording.js';
import { leastCapacityOf, withSample } from './sample.js';
import { isSample } from './weights.js';

/** A shorter trace is replayed in full in about the time that it takes to sample it. */
const LEAST_EVENTS = 1_000_000;
/** A sample that keeps more of the events than this, as where a few files have them all, saves too little. */
const MOST_SHARE = 0.3;
/** A trace with few files makes do with down to a quarter of those that are wanted. */
const MOST_RATE = 0.08;

/** A sample that a command takes by itself, to spare replays of a long trace. */
export interface PilotSample {
  trace: Recording;
  /** It is too small to speak for a smaller disk. */
  leastCapacity: number;
}

/** Lends `use` a sample in which about so many ordinary `files` are kept, unless that would save nothing. */
export function withPilotSample<T>(
  whole: Recording,
  files: number,
  use: (pilotSample?: PilotSample) => Promise<T>,
): Promise<T> {
  if (!mayHavePilotSample(whole, files)) return use();
  return withSample(whole, { sample: rateFor(whole, files) }, (sample) =>
    withRecording(sample, (trace) =>
      use(trace.events > MOST_SHARE * whole.events ? undefined : { trace, leastCapacity: leastCapacityOf(sample) }),
    ),
  );
}

export function mayHavePilotSample(whole: Recording, files: number): boolean {
  return whole.events >= LEAST_EVENTS && rateFor(whole, files) * whole.fileCount >= files / 4 && !isSample(whole);
}

function rateFor({ fileCount }: Recording, files: number): number {
  return Math.min(MOST_RATE, files / fileCount);
}
