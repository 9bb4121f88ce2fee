import { nameOfBytes, systemPath } from '../../snapshot/path-names.js';
import { writeOutput } from '../../support/output-file.js';
import { raiseCaution } from '../../support/running-call.js';
import { withByteEscapes, withKeptBytes } from '../../support/text-encoding.js';
import { feed, type Trace } from '../../trace/trace.js';
import type { Holding } from '../listing.js';
import { FilesAtEnd } from './files-at-end.js';
import { listEntry, type Unlistable, whyUnlistable } from './list-entry.js';
import { type MoveRule, takes } from './rules.js';

/** What a list holds, and the idle files whose names it could not. */
export interface FileList extends Holding {
  leftOut: Holding;
}

interface ListOptions extends MoveRule, Pick<Trace, 'namesAreLiteral'> {
  endsWithNull: boolean;
}

/** Writes the names of the files that a rule takes, in the trace's order. The trace must be repeatable. */
export async function writeFileList(trace: Trace, path: string, options: ListOptions): Promise<FileList> {
  const { endsWithNull, namesAreLiteral } = options;
  const live = new FilesAtEnd();
  await feed(trace, [live]);
  const list = { files: 0, bytes: 0, leftOut: { files: 0, bytes: 0 } };
  const faults = new Map<Unlistable, { files: number; file: string }>();
  let entries = '';
  const consumer = live.visiting(({ names, size, weight }, row, idleTime) => {
    if (!takes(options, idleTime, size[row], weight[row])) return;
    const text = names.text(row);
    const name = bytesOf(text, namesAreLiteral);
    const why = whyUnlistable(name, endsWithNull);
    const holding = why ? list.leftOut : list;
    holding.files++;
    holding.bytes += size[row];
    if (!why) entries += listEntry(name, endsWithNull);
    else {
      const { files, file } = faults.get(why) ?? { files: 0, file: withByteEscapes(text) };
      faults.set(why, { files: files + 1, file });
    }
  });
  await writeOutput(path, 'list', async (write) => {
    for await (const batch of trace.batches()) {
      consumer.consume(batch);
      if (entries) await write(Buffer.from(entries, 'latin1'));
      entries = '';
    }
  });
  for (const [why, fault] of faults) raiseCaution({ kind: 'unlisted-names', ...fault, needsNull: why === 'needsNull' });
  return list;
}

/** The name on the disk, one character a byte. Only what a scan could have written is taken for its escapes. */
function bytesOf(name: string, isLiteral = false): string {
  if (!isLiteral && name.includes('\\x')) {
    const scanned = systemPath('', name).toString('latin1');
    if (nameOfBytes(scanned) === name) return scanned;
  }
  return withKeptBytes(name).toString('latin1');
}
