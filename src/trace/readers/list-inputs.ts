import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileError, InputError } from '../../support/errors.js';
import { localPath } from '../../support/local-path.js';
import { findArchive } from './archives/first-look.js';
import { bytesOfFile, keptBytes } from './archives/stored-bytes.js';
import { Unpacker } from './archives/unpack.js';
import { type InputFile, openChunks, peek } from './byte-input.js';
import { Expansion } from './compression/expansion.js';
import { inNaturalOrder, isClutter } from './folder-rules.js';
import { inputName, isRegularFile, rawChunks } from './raw-chunks.js';

/** Enough of a pipe to hold the first block of any compression. */
const PIPE_HEAD_BYTES = 2 ** 20;

/** The inputs, with each folder or archive replaced by the files in it, in natural order and without clutter. */
export async function listInputs(paths: readonly string[]): Promise<InputFile[]> {
  if (paths.indexOf('-') !== paths.lastIndexOf('-')) throw new InputError('Standard input (-) can be named only once.');
  const onDisk = paths.map((given) => (given === '-' ? [given] : filesAt(localPath(given), new Set())));
  const unpacker = new Unpacker();
  const found: InputFile[][] = [];
  for (const [index, given] of paths.entries()) {
    const inside: InputFile[][] = [];
    for (const path of onDisk[index]) inside.push(await (isRegularFile(path) ? inFile : inPipe)(path, unpacker));
    found.push(inside.flat());
    if (found[index].length > 0) continue;
    throw new InputError(
      `The ${onDisk[index][0] === given ? 'archive' : 'folder'} ${inputName(given)} holds no files.`,
    );
  }
  return found.flat();
}

function inFile(path: string, unpacker: Unpacker): Promise<InputFile[]> {
  const { size } = statSync(path);
  const bytes = bytesOfFile(path, size);
  const expansion = new Expansion(path, size);
  const file: InputFile = {
    path,
    name: path,
    origin: path,
    isPipe: false,
    length: size,
    open: (onBytes) => openChunks(file, rawChunks(path), { expansion, onBytes, seekable: bytes }),
  };
  return unpacker.filesIn({ file, bytes, expansion, depth: 0 });
}

/** An archive is gone through more than once, so one that comes down a pipe is kept, packed as it came. */
async function inPipe(path: string, unpacker: Unpacker): Promise<InputFile[]> {
  const place = { path, name: inputName(path) };
  const expansion = new Expansion(place.name);
  const pipe = await peek(place, rawChunks(path), { headBytes: PIPE_HEAD_BYTES });
  async function* chunks() {
    try {
      for await (const chunk of pipe.chunks) {
        expansion.storedBytes += chunk.length;
        yield chunk;
      }
    } finally {
      await pipe.close();
    }
  }
  async function* head() {
    yield pipe.head;
  }
  const file: InputFile = {
    ...place,
    origin: path,
    isPipe: true,
    open: () => openChunks(place, chunks(), { expansion }),
  };
  const archive = await findArchive(place, head, new Expansion(place.name, pipe.head.length)).catch(async (error) => {
    await pipe.close();
    throw error;
  });
  return archive ? unpacker.filesIn({ file, bytes: await keptBytes(chunks()), expansion, depth: 0 }, archive) : [file];
}

function filesAt(path: string, visited: Set<string>, isListed = false): string[] {
  let names: string[];
  try {
    const stats = statSync(path);
    // A pipe that merely lies in a folder would block for ever.
    if (!stats.isDirectory()) return stats.isFile() || !isListed ? [path] : [];
    if (visited.size === visited.add(realpathSync(path)).size) return [];
    names = readdirSync(path);
  } catch (cause) {
    throw fileError('read', path, cause);
  }
  const wanted = names.filter((name) => !isClutter(name, path));
  return inNaturalOrder(wanted, (name) => name).flatMap((name) => filesAt(join(path, name), visited, true));
}
