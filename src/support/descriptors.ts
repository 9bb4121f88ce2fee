// Paths such as /dev/stdout stand for a descriptor that is already open. Opening one again would cut its file short
// and lose its offset, so the descriptor itself is written.
import {
  constants,
  fstatSync,
  lstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  write,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import { codeOf } from './errors.js';

export const MOST_LINKS = 40;
const DESCRIPTOR_PATH = /^(?:\/dev|(\/proc\/\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;
const OWN_DESCRIPTORS = '/proc/self/fd';

/** The descriptor that `path` stands for, through any links. `foreign` is one of another process. */
export function descriptorOf(path: string): number | 'foreign' | undefined {
  if (path === '-') return 1;
  try {
    for (let links = 0, next = path; links < MOST_LINKS; links++) {
      const folder = realpathSync.native(dirname(next));
      const [, owner, number] = DESCRIPTOR_PATH.exec(join(folder, basename(next))) ?? [];
      if (number) return !owner || owner === realpathSync('/proc/self') ? Number(number) : 'foreign';
      next = resolve(folder, readlinkSync(next));
    }
  } catch {
    // It is no link, or leads nowhere.
  }
  return undefined;
}

export function isStandardOutput(path: string | undefined): boolean {
  return path !== undefined && descriptorOf(path) === 1;
}

export function isTerminal(path: string): boolean {
  const descriptor = descriptorOf(path);
  if (descriptor === 1) return Boolean(process.stdout.isTTY);
  return typeof descriptor === 'number' ? isatty(descriptor) : /^\/dev\/(tty|pts\/|console$)/.test(resolve(path));
}

/** Throws unless the descriptor was opened for us to write. One that the shell did not open may be Node's own. */
export function requireWritable(descriptor: number): void {
  if (descriptor <= 2) return;
  const stats = fstatSync(descriptor);
  const isStream = stats.isFIFO() || stats.isSocket() || stats.isCharacterDevice() || stats.isBlockDevice();
  if (!(stats.isFile() || isStream) || isInternal(descriptor)) throw new Error('it is not open for writing');
}

/** On Linux: whether it is an event queue, only for reading, or a pipe whose reading end is in this process too. */
function isInternal(descriptor: number): boolean {
  const describe = (name: string | number) => {
    const link = `${OWN_DESCRIPTORS}/${name}`;
    try {
      return { target: readlinkSync(link), writes: (lstatSync(link).mode & constants.S_IWUSR) !== 0 };
    } catch {
      return undefined;
    }
  };
  const own = describe(descriptor);
  if (!own) return false;
  if (!own.writes || own.target.startsWith('anon_inode:')) return true;
  const others = own.target.startsWith('pipe:') ? readdirSync(OWN_DESCRIPTORS).map(describe) : [];
  return others.some((other) => other?.target === own.target && !other.writes);
}

/** Writes all of `chunk` at the descriptor's own offset. */
export async function writeToDescriptor(descriptor: number, chunk: Uint8Array | string): Promise<void> {
  const stream = descriptor === 1 ? process.stdout : descriptor === 2 ? process.stderr : undefined;
  // Node's stream to a file takes a short write, as on a disk that fills, for a whole one.
  if ((stream && !isMainThread) || !fstatSync(descriptor).isFile())
    return stream ? writeToStream(stream, chunk) : writeWhenReady(descriptor, chunk);
  // A copy into the page cache takes less time than handing it to another thread. The pause lets signals be heard.
  writeFileSync(descriptor, chunk);
  await setImmediate();
}

function writeToStream(stream: NodeJS.WriteStream, chunk: Uint8Array | string): Promise<void> {
  return new Promise((resolve, reject) =>
    stream.write(chunk, (error) => {
      if (!error) return resolve();
      // The stream is about to emit the same error, which would end a program that does not listen.
      if (stream.listenerCount('error') === 0) stream.once('error', () => {});
      reject(error);
    }),
  );
}

async function writeWhenReady(descriptor: number, chunk: Uint8Array | string): Promise<void> {
  const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
  for (let done = 0; done < bytes.length; ) {
    try {
      done += (await promisify(write)(descriptor, bytes, done, bytes.length - done)).bytesWritten;
    } catch (error) {
      // A pipe that is shared with standard output does not block.
      if (codeOf(error) !== 'EAGAIN') throw error;
      await sleep(1);
    }
  }
}
