// It imports none of the model, so that a thread can be started before this one has loaded that.
import { Thread, threadCount } from '../support/thread.js';

export const GENERATOR_MODULE = 'model/generate-in-threads.js';
/** A trace of fewer events is made sooner than a thread is started. */
export const EVENTS_FOR_THREADS = 1e6;

/** Runs `work`, which will generate about so many `events`, and gets a thread ready for that meanwhile. */
export function withGeneratorReady<T>(events: number, work: () => Promise<T>): Promise<T> {
  return threadCount() > 1 && events >= EVENTS_FOR_THREADS ? Thread.withSpare(GENERATOR_MODULE, work) : work();
}
