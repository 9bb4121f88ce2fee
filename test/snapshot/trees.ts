import { mkdirSync, readFileSync, realpathSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../helpers/cli.js';

export const DAY = 86_400;

/** A scratch tree of files with the given sizes, last used `days` ago, and a place beside it for a trace. */
export function tree(sizes, days = 10) {
  const folder = realpathSync(scratchFolder());
  const root = join(folder, 'tree');
  mkdirSync(root);
  const then = Math.floor(Date.now() / 1000) - days * DAY;
  for (const [name, size] of Object.entries(sizes)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), Buffer.alloc(size));
    utimesSync(join(root, name), then, then);
  }
  return { folder, root, output: join(folder, 'trace.csv'), at: (name) => join(root, name) };
}

/** The cells of a trace whose names need no quotes. */
export function rowsOf(path) {
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  return lines.slice(1).map((line) => line.split(','));
}

/** Each row as `op file size`, sorted. */
export function changesIn(path) {
  return rowsOf(path)
    .map((cells) => cells.slice(1, 4).join(' '))
    .sort();
}

/** The sizes of the files that are left after `events`, by name. */
export function liveFiles(events) {
  const live = new Map();
  for (const { op, file, size } of events) {
    if (op === 'delete') live.delete(file);
    else live.set(file, size);
  }
  return Object.fromEntries(live);
}
