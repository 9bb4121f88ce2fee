import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ROOT } from '../../../helpers/cli.js';
import { eventsIn, read, readPaths, saved } from '../reading.js';

const START = 1709283600;
const table = (...rows) => ['time,op,file,size,new_path', ...rows.map((row, n) => `${START + n},${row}`)].join('\n');
const outline = (events) => events.map(({ op, file }) => `${op} ${file}`);

test('HDFS files are read under the names that they were renamed to', async () => {
  const { events } = await readPaths(join(ROOT, 'test/fixtures/reading/hdfs-put-rename.log'));
  expect(outline(events)).toEqual(['create /w/a.orc', 'read /w/a.orc', 'create /w/b.orc', 'read /w/b.orc']);
});

test('a file that a rename replaces is deleted, and is no other file before that', async () => {
  const log = table('create,/a,5,', 'create,/tmp,7,', 'read,/a,5,', 'rename,/tmp,,/a', 'read,/a,7,');
  expect(outline(await eventsIn(log))).toEqual(['create /a~1', 'create /a', 'read /a~1', 'delete /a~1', 'read /a']);
});

test('a file is followed through 20,000 renames', async () => {
  const steps = Array.from({ length: 20_000 }, (_, n) => `rename,/${n},,/${n + 1}\n${START + n},read,/${n + 1},5,`);
  const events = outline(await eventsIn(table(...steps)));
  expect([events.length, ...new Set(events)]).toEqual([20_000, 'read /20000']);
});

test('a folder takes its own files with it, and not those of a longer name', async () => {
  const log = table('create,/d/a,5,', 'create,/d2/b,5,', 'create,/d/e/c,5,', 'delete,/d/,,', 'delete,/old,,');
  expect(outline(await eventsIn(log)).slice(3)).toEqual(['delete /d/a', 'delete /d/e/c', 'delete /old']);
});

test('a rename without a new name is refused', async () => {
  await expect(read('time,op,file\n1,read,a\n2,rename,a\n')).rejects.toThrow(/line 3: .*--columns to=COLUMN/);
  await expect(read(table('read,/a,5,', 'rename,/a,,'))).rejects.toThrow('line 3: the rename has no new name');
});

/** Plays steps on a tree in memory. Each file has a size of its own, by which it is known under any name. */
function play(steps) {
  const files = new Map([
    ['/p/x', 1001],
    ['/q/r/y', 1002],
    ['/z', 1003],
  ]);
  const below = (path) => [...files.keys()].filter((name) => name === path || name.startsWith(`${path}/`));
  const [rows, expected] = [['read,/first,1000,'], ['read 1000']];
  const listing = [...files];
  const remove = (name) => expected.push(`delete ${files.get(name)}`) && files.delete(name);
  for (const [index, [op, path, to]] of steps.entries()) {
    if (op === 'create' && !files.has(path)) files.set(path, index + 1);
    if (op === 'create' || op === 'read' ? !files.has(path) : below(path).length === 0) continue;
    if (op === 'rename') {
      const isFolder = !files.has(path);
      if (path === to || isFolder !== FOLDERS.includes(to) || (isFolder && below(to).length > 0)) continue;
      if (to.startsWith(`${path}/`)) continue;
      if (files.has(to)) remove(to);
      for (const name of below(path)) files.set(to + name.slice(path.length), files.get(name)).delete(name);
    } else if (op === 'delete') below(path).forEach(remove);
    else expected.push(`${op} ${files.get(path)}`);
    rows.push(op === 'rename' ? `${op},${path},,${to}` : `${op},${path},${op === 'delete' ? '' : files.get(path)},`);
  }
  return { rows, expected, listing, files };
}

const FOLDERS = ['/p', '/q', '/q/r'];
const FILES = ['/z', '/w', ...FOLDERS.flatMap((folder) => [`${folder}/x`, `${folder}/y`])];
const oneOf = (items) => fc.constantFrom(...items);
const steps = fc.array(
  fc.oneof(
    fc.tuple(oneOf(['create', 'read', 'read', 'delete']), oneOf(FILES)),
    fc.tuple(fc.constant('rename'), oneOf(FILES), oneOf(FILES)),
    fc.tuple(oneOf(['rename', 'rename', 'delete']), oneOf(FOLDERS), oneOf(FOLDERS)),
  ),
  { minLength: 10, maxLength: 40 },
);

test('a log and a listing of its start give the events of a tree in memory, and its names at the end', async () => {
  await fc.assert(
    fc.asyncProperty(steps, async (played) => {
      const { rows, expected, listing, files } = play(played);
      const listed = ['path,size,mtime', ...listing.map(([name, size]) => `${name},${size},${START - 9}`)];
      const paths = [saved(listed.join('\n')), saved(table(...rows))];
      const live = new Map();
      const found = [];
      for (const { op, file, size } of (await readPaths(paths, { listedAt: START })).events) {
        if (op !== 'present') found.push(`${op} ${op === 'delete' ? live.get(file) : size}`);
        // No two files that live at once share a name.
        if (op !== 'delete') expect(live.get(file) ?? size).toBe(size);
        if (op === 'delete') live.delete(file);
        else live.set(file, size);
      }
      expect(found.sort()).toEqual(expected.sort());
      expect(live).toEqual(new Map([...files, ['/first', 1000]]));
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('a later listing finds a file under its new name', async () => {
  const listing = saved(`path,size,mtime\n/new/a,5,${START - 9}`);
  const log = saved(table('read,/old/a,5,', 'rename,/old,,/new'));
  const { events } = await readPaths([listing, log], { listedAt: START + 9 });
  expect(outline(events)).toEqual(['present /new/a', 'read /new/a']);
});
