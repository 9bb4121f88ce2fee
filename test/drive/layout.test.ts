import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Layout } from '../../src/drive/layout.js';
import { foldersOf } from '../../src/support/local-path.js';
import { command } from '../helpers/command.js';
import { tree } from '../snapshot/trees.js';
import { MARKER, play, sizesIn } from './driven.js';

const RULES = { longestPart: 255, longestPath: 1024, ignoresCase: false };
const named = (names, from = 0) => names.map((file, index) => ({ time: 0, op: 'create', file, size: from + index }));

test.each([
  ['home/ann/my plan (2).odt', 'home/ann/my plan (2).odt'],
  ['src/.git/größe%20', 'src/.git/größe%20'],
  ['/data//./x', 'data/x'],
  ['../../x', '%2E%2E/%2E%2E/x'],
  ['a\0b\n', 'a%00b%0A'],
  ['C:\\Users\\ann', 'C:/Users/ann'],
  [`x/${MARKER}`, 'x/%2Efiletide-drive'],
])('%j lies at %j', (name, path) => {
  expect(new Layout(RULES).place(name)).toBe(path);
});

test.each([false, true])('any names get paths that fit, and that are apart (ignoring case: %s)', (ignoresCase) => {
  const part = fc.constantFrom('a', 'A', '', '.', '..', '%2E%2E', '\0', '%00', 'é', 'e\u0301', '語'.repeat(30), MARKER);
  const name = fc.array(part, { minLength: 1, maxLength: 7 }).map((parts) => parts.join('/'));
  const holds = (names) => {
    const layout = new Layout({ longestPart: 70, longestPath: 200, ignoresCase });
    const paths = names.map((one) => layout.place(one));
    const seen = paths.map((path) => (ignoresCase ? path.normalize().toLowerCase() : path));
    const folders = new Set(seen.flatMap(foldersOf));
    expect(new Set(seen.filter((path) => !folders.has(path))).size).toBe(names.length);
    const isBad = (one) => ['', '.', '..', MARKER].includes(one) || one.includes('\0') || Buffer.byteLength(one) > 70;
    expect(paths.filter((path) => Buffer.byteLength(path) > 200 || path.split('/').some(isBad))).toEqual([]);
  };
  fc.assert(fc.property(fc.uniqueArray(name, { minLength: 40, maxLength: 60 }), holds), { seed: 1, numRuns: 40 });
});

test('awkward names stay inside the folder and apart, also over two runs', async () => {
  const { folder, at } = tree({});
  const long = 'n'.repeat(300);
  const deep = `${'d'.repeat(200)}/`.repeat(30);
  const first = [
    '../out',
    join(folder, 'abs'),
    '.',
    '..',
    '',
    'a',
    'a/b',
    'c',
    'e/f',
    'a\0',
    MARKER,
    `${long}1`,
    `${deep}1`,
  ];
  const second = [
    '%2E%2E',
    'a%00',
    '/a/b',
    'a/',
    'c/d',
    'e',
    'lost+found/x',
    `${MARKER}.partial`,
    `${long}2`,
    `${deep}2`,
  ];
  await play(named(first), at('inner'));
  await play(named(second, first.length), at('inner'));
  const sizes = sizesIn(at('inner'));
  expect([readdirSync(folder), readdirSync(at('.'))]).toEqual([['tree'], ['inner']]);
  expect(Object.values(sizes).sort((a, b) => a - b)).toEqual([...first, ...second].map((_, size) => size));
  expect(sizes).toMatchObject({ 'a/b': 6, c: 7, 'e/f': 8 });
  const { operations, check } = await play(null, at('inner'), { check: true, clean: true });
  expect([operations, check.differingReads, readdirSync(at('inner'))]).toEqual([23, 0, []]);
});

test('a link to a folder is refused, and cleaning does not go through it', async () => {
  const { folder, root, at } = tree({});
  await play([{ time: 0, op: 'delete', file: 'sub/x' }, ...named(['kept'])], root);
  mkdirSync(join(folder, 'outside'));
  writeFileSync(join(folder, 'outside/x'), 'precious');
  symlinkSync(join(folder, 'outside'), at('sub'));
  await expect(play(named(['sub/x']), root)).rejects.toThrow('holds "sub"');
  expect((await play(null, root, { clean: true })).cleaned).toEqual({ files: 1, bytes: 0, others: 1 });
  expect(readFileSync(join(folder, 'outside/x'), 'utf8')).toBe('precious');
});

test("another's files are neither written over nor cleaned away, even under a name of the trace", async () => {
  const { root, at } = tree({});
  await play([...named(['sub/gone', 'deep/er/own']), { time: 1, op: 'delete', file: 'sub/gone' }], root);
  for (const path of ['sub/gone', 'notes']) writeFileSync(at(path), 'precious');
  mkdirSync(at('empty'));
  await play(named(['sub/gone', 'notes', 'notes/x']), root);
  expect(Object.keys(sizesIn(root))).toHaveLength(6);
  expect((await command(['drive', '--dir', root, '--clean'])).stdout).toMatch(/^Removed 4 files.*: 2\.\n$/);
  expect(readdirSync(root, { recursive: true }).sort()).toEqual(['empty', 'notes', 'sub', 'sub/gone']);
  expect(sizesIn(root)).toEqual({ notes: 8, 'sub/gone': 8 });
  await expect(play(null, root, { clean: true })).rejects.toThrow('drive did not make it');
});
