// The signal and listeners of the library call or command that is running. They follow its promises, so code at any
// depth can stop, report progress or raise a caution without their being handed down. They do not cross threads.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { CautionFields } from './caution.js';

export interface Progress {
  /** A few words on what is being done. */
  phase: string;
  done: number;
  /** NaN where it cannot be known, as for a pipe. */
  total: number;
  /** A step is one of a job's parts, such as a seed or a search. A pass goes once through a trace. */
  kind: 'step' | 'pass';
}

export interface Listeners {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onCaution?: (caution: CautionFields) => void;
  onNote?: (note: string) => void;
  /** Called before a piece of an output is written to a terminal. */
  onTerminalWrite?: () => void;
}

const running = new AsyncLocalStorage<readonly Listeners[]>();

/** Those of the innermost call come last. */
export const currentListeners = () => running.getStore() ?? [];

/** Runs `work` with these listeners beside those of any call around it. */
export function withListeners<T>(listeners: Listeners, work: () => T): T {
  // Node 20 slows every promise of the program a little from the first `run` on.
  if (!Object.values(listeners).some(Boolean)) return work();
  return running.run([...currentListeners(), listeners], work);
}

/** Runs `work` with these listeners, and keeps its cautions from the calls around it. */
export function withOwnCautions<T>(listeners: Listeners, work: () => T): T {
  const cautionless = currentListeners().map((outer) => ({ ...outer, onCaution: undefined }));
  return running.run([...cautionless, listeners], work);
}

/** Runs a job that is only a part of another, whose steps and cautions would mislead. It can still be aborted. */
export function asSubtask<T>(work: () => T): T {
  const passesOnly = currentListeners().map(({ signal, onProgress }) => ({
    signal,
    onProgress: (progress: Progress) => progress.kind === 'pass' && onProgress?.(progress),
  }));
  return passesOnly.length === 0 ? work() : running.run(passesOnly, work);
}

/** Runs what must be seen through after an abort. */
export function withoutAbort<T>(work: () => T): T {
  return running.run(
    currentListeners().map((listeners) => ({ ...listeners, signal: undefined })),
    work,
  );
}

/** The same items, made with these listeners whenever and by whomever they are asked for. */
export function iterateWithListeners<T>(listeners: Listeners, items: AsyncIterable<T>): AsyncIterable<T> {
  return {
    [Symbol.asyncIterator]() {
      const iterator = items[Symbol.asyncIterator]();
      return {
        next: () => withListeners(listeners, () => iterator.next()),
        return: async (value) => (await iterator.return?.(value)) ?? { done: true, value },
      };
    },
  };
}

export function reportStep(phase: string, done: number, total: number): void {
  for (const { onProgress } of currentListeners()) onProgress?.({ phase, done, total, kind: 'step' });
}

/** Says what is being done or was assumed, where that is neither a result nor a caution. */
export function tell(note: string): void {
  for (const { onNote } of currentListeners()) onNote?.(note);
}

export function reportPass(phase: string, done: number, total: number): void {
  for (const { onProgress } of currentListeners()) onProgress?.({ phase, done, total, kind: 'pass' });
}

/** Give one only where it can change the decision. A repeat of the same words is dropped. */
export function raiseCaution(caution: CautionFields): void {
  for (const { onCaution } of currentListeners()) onCaution?.(caution);
}
