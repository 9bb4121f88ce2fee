import {
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { checkpoint } from '../support/abort.js';
import { fileError, InputError } from '../support/errors.js';
import type { Write } from '../support/output-file.js';
import { type StateHead, StateReader, type StateTail, StateWriter } from './state.js';

interface Scanned<T> extends Omit<StateTail, 'traceBytes'> {
  /** Writes the trace's new rows. */
  append(write: Write): Promise<void>;
  result: T;
}

/**
 * A trace and the state of its last scan, which must change together. Both are written anew beside their places,
 * the state first. Renaming the state commits the scan. So after a crash, a new state means that the scan never
 * happened, and a new trace alone means that only its rename is missing.
 */
export class Collection {
  readonly trace: string;
  readonly state: string;
  private readonly nextState: string;
  private readonly nextTrace: string;

  constructor(path: string) {
    try {
      this.trace = existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
    } catch (cause) {
      throw fileError('write', path, cause);
    }
    if (statSync(this.trace, { throwIfNoEntry: false })?.isFile() === false) {
      throw new InputError(`${path} is not a plain file, so later scans could not add to it. Name a file.`);
    }
    this.state = `${this.trace}.state`;
    this.nextState = `${this.state}.next`;
    this.nextTrace = `${this.state}.next-trace`;
  }

  /** Settles what a killed run left, and opens the last scan if there is one. */
  open(): StateReader | undefined {
    if (existsSync(this.nextState) || !existsSync(this.state)) this.rollBack();
    if (existsSync(this.nextTrace)) renameSync(this.nextTrace, this.trace);
    const length = statSync(this.trace, { throwIfNoEntry: false })?.size;
    if (!existsSync(this.state)) {
      if (!length) return undefined;
      throw new InputError(`${this.trace} exists, but ${this.state} does not. Restore that, or name a new trace.`);
    }
    const last = new StateReader(this.state);
    if (length === last.tail.traceBytes) return last;
    last.close();
    const found = length === undefined ? 'is missing' : `has ${length} bytes`;
    throw new InputError(
      `${this.trace} ${found}, and the last scan left ${last.tail.traceBytes} bytes. Restore it, or remove it and ${this.state} to start again.`,
    );
  }

  /** Stores the state that `scan` fills and the rows that it finds. All of it happens, or none. */
  async update<T>(head: StateHead, scan: (state: StateWriter) => Promise<Scanned<T>>): Promise<T> {
    let result: T;
    try {
      // The state holds real names and the key to their hashes.
      result = await durably(this.nextState, 'wx', 0o600, async (stateFile) => {
        const state = new StateWriter(stateFile, head);
        const { append, result, ...tail } = await scan(state);
        this.syncFolder();
        if (existsSync(this.trace)) copyFileSync(this.trace, this.nextTrace, constants.COPYFILE_FICLONE);
        await durably(this.nextTrace, 'a', 0o666, async (traceFile) => {
          await append(async (chunk) => {
            await checkpoint();
            writeFileSync(traceFile, chunk);
          });
          state.end({ ...tail, traceBytes: fstatSync(traceFile).size });
        });
        return result;
      });
      this.syncFolder();
    } catch (error) {
      this.rollBack();
      throw error instanceof Error && 'syscall' in error ? fileError('write', this.trace, error) : error;
    }
    renameSync(this.nextState, this.state);
    this.syncFolder();
    renameSync(this.nextTrace, this.trace);
    return result;
  }

  private rollBack(): void {
    rmSync(this.nextTrace, { force: true });
    this.syncFolder();
    rmSync(this.nextState, { force: true });
  }

  /** Keeps the order of the steps through a power cut too. Windows cannot open a folder. */
  private syncFolder(): void {
    if (process.platform === 'win32') return;
    const folder = openSync(dirname(this.trace), 'r');
    try {
      fsyncSync(folder);
    } finally {
      closeSync(folder);
    }
  }
}

async function durably<T>(path: string, flags: string, mode: number, fill: (descriptor: number) => Promise<T>) {
  const descriptor = openSync(path, flags, mode);
  try {
    const filled = await fill(descriptor);
    fsyncSync(descriptor);
    return filled;
  } finally {
    closeSync(descriptor);
  }
}
