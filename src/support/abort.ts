import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { currentListeners } from './running-call.js';

/** Computing for longer than this without a pause would keep a timer or a key press from aborting. */
const PAUSE_EVERY_MS = 50;

let lastPause = 0;

const signals = () => currentListeners().flatMap(({ signal }) => signal ?? []);

export function throwIfAborted(): void {
  for (const { signal } of currentListeners()) signal?.throwIfAborted();
}

/** Await it at least a few times a second in any long computation. It throws the signal's reason after an abort. */
export async function checkpoint(): Promise<void> {
  if (signals().length === 0) return;
  if (performance.now() - lastPause > PAUSE_EVERY_MS) {
    await setImmediate();
    lastPause = performance.now();
  }
  throwIfAborted();
}

/** Does one piece of a long computation, unless the call has been aborted. */
export async function inTurn<T>(piece: () => T): Promise<T> {
  await checkpoint();
  return piece();
}

/** Waits for a thread, a process or a pipe, but no longer than until an abort. The caller then ends what it awaited. */
export function unlessAborted<T>(pending: Promise<T>): Promise<T> {
  const watched = signals();
  if (watched.length === 0) return pending;
  // Each thread is waited for on its own, and Node would take more than ten listeners for a leak.
  setMaxListeners(0, ...watched);
  return new Promise((resolve, reject) => {
    const release = () => {
      for (const signal of watched) signal.removeEventListener('abort', stop);
    };
    const stop = () => {
      release();
      reject(watched.find(({ aborted }) => aborted)?.reason);
    };
    pending.then(resolve, reject).finally(release);
    for (const signal of watched) signal.addEventListener('abort', stop);
    if (watched.some(({ aborted }) => aborted)) stop();
  });
}
