import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { worded } from '../../../src/support/caution.js';
import { withListeners } from '../../../src/support/running-call.js';
import { openChunks } from '../../../src/trace/readers/byte-input.js';
import { formatNamed } from '../../../src/trace/readers/descriptions/catalogue.js';
import { openSource } from '../../../src/trace/readers/open-source.js';
import { readTrace } from '../../../src/trace/readers/read.js';
import { newPass } from '../../../src/trace/readers/read-pass.js';
import { scratchFolder } from '../../helpers/cli.js';
import { allEvents } from '../../helpers/events.js';

export function saved(content, name = 'trace', folder = scratchFolder()) {
  const path = join(folder, name);
  writeFileSync(path, content);
  return path;
}

export function savedIn(folderName, content) {
  const folder = join(scratchFolder(), folderName);
  mkdirSync(folder);
  return saved(content, 'trace', folder);
}

/** The events of some files, the count left out for each reason, and the warnings and cautions as one text each. */
export async function readPaths(paths, options = {}) {
  const reports = [];
  const cautions = new Set();
  const events = await withListeners({ onCaution: (caution) => cautions.add(worded(caution).message) }, async () =>
    allEvents(await readTrace(paths, options, (report) => reports.push(report))),
  );
  const [{ formats, leftOut, warnings }] = reports;
  return {
    events,
    leftOut: Object.fromEntries(leftOut.map(({ reason, count }) => [reason, count])),
    warnings: warnings.join('\n'),
    cautions: [...cautions].join('\n'),
    formats,
  };
}

export const read = (content, options = {}) => readPaths(saved(content), options);

export const eventsIn = async (content, options = {}) => (await read(content, options)).events;

/** What one input gives, or its fault, when its bytes arrive in chunks of these lengths, in turn, in one buffer. */
export async function readInChunks(bytes, lengths, options = {}) {
  async function* chunks() {
    const buffer = Buffer.alloc(Math.max(...lengths));
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      const length = bytes.copy(buffer, 0, at, Math.min(bytes.length, at + lengths[turn % lengths.length]));
      at += length;
      yield buffer.subarray(0, length);
    }
  }
  const pass = newPass(options, await formatNamed(options.format));
  try {
    const source = await openSource(await openChunks({ name: 'input', path: 'input' }, chunks()), pass);
    return { events: source && (await allEvents({ rows: () => source.rows })), report: pass.log.report() };
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    return { fault: error.message };
  }
}

/** A zstd frame of blocks that are stored as they are. */
export function zstdFrame(bytes, blockBytes = 100) {
  const pieces = [Buffer.from('28b52ffd0038', 'hex')];
  for (let at = 0; at < bytes.length; at += blockBytes) {
    const block = bytes.subarray(at, at + blockBytes);
    const header = Buffer.alloc(3);
    header.writeUIntLE(block.length * 8 + Number(at + blockBytes >= bytes.length), 0, 3);
    pieces.push(header, block);
  }
  return Buffer.concat(pieces);
}
