import { createHash } from 'node:crypto';
import { checkpoint } from '../../../support/abort.js';
import type { ByteInput, InputFile } from '../byte-input.js';
import { partitionsOf } from '../folder-rules.js';

/** Only inputs that begin alike for so many bytes are read through and compared. */
const OPENING_BYTES = 256;

interface Contents {
  length: number;
  digest: string;
  /** The digest of its first bytes, for each length that was asked for. */
  digestsUpTo: Map<number, string>;
}

/** Finds inputs that hold nothing new: one named twice, a packed copy, or a copy made while a log was still growing. */
export class CopiedInputs<File extends InputFile> {
  private readonly groups = new Map<string, File[]>();

  note(file: File, { head }: ByteInput): void {
    if (file.isPipe || head.length === 0) return;
    // A folder's name may hold a column, and then the same bytes are other events.
    const opening = JSON.stringify([...partitionsOf(file.path), head.toString('latin1', 0, OPENING_BYTES)]);
    const group = this.groups.get(opening);
    if (group) group.push(file);
    else this.groups.set(opening, [file]);
  }

  /** Each copy, with the input that has all its bytes. */
  async find(): Promise<Map<File, File>> {
    const originals = new Map<File, File>();
    for (const group of this.groups.values()) {
      if (group.length === 1) continue;
      const distinct = new Map<string, { file: File; length: number }>();
      for (const file of group) {
        const { length, digest } = await contentsOf(file);
        const same = distinct.get(digest);
        if (same) originals.set(file, same.file);
        else distinct.set(digest, { file, length });
      }
      const byLength = [...distinct].sort(([, a], [, b]) => a.length - b.length);
      const longest = byLength.pop()?.[1].file;
      if (!longest || byLength.length === 0) continue;
      const lengths = byLength.map(([, { length }]) => length);
      const { digestsUpTo } = await contentsOf(longest, lengths);
      for (const [digest, { file, length }] of byLength)
        if (digestsUpTo.get(length) === digest) originals.set(file, longest);
    }
    return originals;
  }
}

/** `lengths` must rise. */
async function contentsOf(file: InputFile, lengths: readonly number[] = []): Promise<Contents> {
  const hash = createHash('sha256');
  const digestsUpTo = new Map<number, string>();
  const input = await file.open();
  let [length, next] = [0, 0];
  try {
    for await (const chunk of input.chunks) {
      await checkpoint();
      let hashed = 0;
      for (; lengths[next] <= length + chunk.length; next++) {
        hash.update(chunk.subarray(hashed, lengths[next] - length));
        hashed = lengths[next] - length;
        digestsUpTo.set(lengths[next], hash.copy().digest('hex'));
      }
      hash.update(chunk.subarray(hashed));
      length += chunk.length;
    }
  } finally {
    await input.close();
  }
  return { length, digest: hash.digest('hex'), digestsUpTo };
}
