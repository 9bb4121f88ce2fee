import { setMaxListeners } from 'node:events';
import { screenOf, wrapped } from '../report/text/screen.js';
import { codeOf, fileError } from '../support/errors.js';
import { printable } from '../support/printable.js';
import { withListeners } from '../support/running-call.js';
import { ProgressLine } from './progress-line.js';

const EXIT_BAD_INPUT = 2;

/** There is one standard error, so at most one line of progress on it. */
let progressLine: ProgressLine | undefined;

/** Runs `work` with its progress shown, if standard error is a terminal and for as long as `isWanted`. */
export async function withProgress(isWanted: () => boolean, work: () => Promise<void>): Promise<void> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return work();
  const line = new ProgressLine(isWanted);
  progressLine = line;
  // Work that can be aborted pauses now and then, which lets Ctrl-C be heard.
  const { signal } = new AbortController();
  setMaxListeners(0, signal);
  // An output on the terminal must not be broken up.
  const end = () => line.end();
  await withListeners({ signal, onProgress: (progress) => line.report(progress), onTerminalWrite: end }, work).finally(
    end,
  );
}

/** Call it before anything is written that may reach the terminal. */
export function clearProgress(): void {
  progressLine?.clear();
}

/** One line on standard error, or several, for what is not a result. */
export function note(lines: string | readonly string[]): void {
  clearProgress();
  process.stderr.write(`${wrapped([lines].flat().map(printable).join('\n'), screenOf(process.stderr))}\n`);
}

/** Says why the command failed, unless that has been said, and sets its exit code. */
export function fail(message: string, ...moreLines: string[]): void {
  if (process.exitCode === EXIT_BAD_INPUT) return;
  process.exitCode = EXIT_BAD_INPUT;
  note([`filetide: ${message}`, ...moreLines]);
}

/** Makes any failed write to standard output or error a failure of the command, also one of help or a note. */
export function watchStandardStreams(): void {
  let hasFailed = false;
  // A verification that fails later must not hide it.
  process.once('exit', () => {
    if (hasFailed) process.exitCode = EXIT_BAD_INPUT;
  });
  const streams = { 'standard output': process.stdout, 'standard error': process.stderr };
  for (const [name, stream] of Object.entries(streams)) {
    // oclif's own listener throws, which gives a stack and the exit code of a failed verification.
    stream.removeAllListeners('error');
    stream.on('error', (error) => {
      if (codeOf(error) === 'EPIPE' || hasFailed) return;
      hasFailed = true;
      fail(fileError('write', name, error).message);
    });
  }
}
