// Access times are what users come to measure, so files are read without changing them wherever the system allows.
import { closeSync, constants, openSync, readSync, statfsSync } from 'node:fs';
import { codeOf } from './errors.js';

/** Only Linux has the flag, and grants it only to a file's owner and to root. */
const UNNOTICED = constants.O_RDONLY | (constants.O_NOATIME ?? 0);
/** The `statfs` types of NFS, SMB, CIFS, SMB2, 9P and FUSE, whose servers keep the times and never see the flag. */
const KEPT_BY_A_SERVER = new Set([0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x01021997, 0x65735546]);

/** A descriptor for reading. The file keeps its access time if `canReadUnnoticed`. */
export function openToRead(path: string): number {
  try {
    return openSync(path, UNNOTICED);
  } catch (error) {
    if (codeOf(error) !== 'EPERM') throw error;
    return openSync(path, 'r');
  }
}

/** Opening a file changes none of its times; only reading does. */
export function canReadUnnoticed(path: string): boolean {
  try {
    if (!constants.O_NOATIME || KEPT_BY_A_SERVER.has(statfsSync(path).type)) return false;
    closeSync(openSync(path, UNNOTICED));
    return true;
  } catch {
    return false;
  }
}

/** Up to `most` bytes of a file, from `at`. */
export function readPart(path: string, at: number, most: number): Buffer {
  const descriptor = openToRead(path);
  try {
    const bytes = Buffer.allocUnsafe(most);
    return bytes.subarray(0, most && readSync(descriptor, bytes, 0, most, at));
  } finally {
    closeSync(descriptor);
  }
}
