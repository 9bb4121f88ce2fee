import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { BIN, filetide, ROOT, scratchFolder } from '../helpers/cli.js';

const REPLAY = ['replay', 'a.csv', '--capacity', '1MB', '--policy'];

function folderWithTrace() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'a.csv'), 'time,op,file,size\n0,read,a,100\n1,read,b,200\n2,read,a,100\n');
  return cwd;
}

/** The files of code that Node runs, as its own coverage lists them. */
function filesRunBy(args) {
  const [cwd, coverage] = [folderWithTrace(), scratchFolder()];
  expect(spawnSync(process.execPath, args, { cwd, env: { ...process.env, NODE_V8_COVERAGE: coverage } }).status).toBe(
    0,
  );
  return readdirSync(coverage)
    .flatMap((name) => JSON.parse(readFileSync(join(coverage, name), 'utf8')).result)
    .map(({ url }) => url)
    .filter((url) => url.startsWith('file:'));
}

test('a small replay runs a few files of code, and neither a plugin nor the generator', () => {
  const files = filesRunBy([BIN, ...REPLAY, 'lru']);
  expect(files).toContainEqual(expect.stringContaining('/lib/chunks/cli-'));
  expect(files.length).toBeLessThan(20);
  expect(files.filter((url) => /node_modules|\/(schema|generator)-/.test(url))).toEqual([]);
});

test('the library does not load the command line', () => {
  const files = filesRunBy([join(ROOT, 'lib/index.js')]);
  expect(files).toContainEqual(expect.stringContaining('/lib/chunks/engines-'));
  expect(files.filter((url) => url.includes('/lib/chunks/cli-'))).toEqual([]);
});

test('under FILETIDE_DEBUG a stack names the line of the source', () => {
  const { stderr } = filetide([...REPLAY, 'nothing'], { cwd: folderWithTrace(), env: { FILETIDE_DEBUG: '1' } });
  const [, path, line] = /^\s+at .*\b(src[\\/][\w\\/-]+\.ts):(\d+)/m.exec(stderr);
  expect(readFileSync(join(ROOT, path), 'utf8').split('\n')[line - 1]).toContain('new InputError');
});

test("a user's policy gets the copy of filetide that runs it", () => {
  const cwd = folderWithTrace();
  const library = JSON.stringify(pathToFileURL(join(ROOT, 'lib/index.js')));
  const policy = `import { InputError } from 'filetide';
    import * as running from ${library};
    throw new Error(InputError === running.InputError ? 'one copy' : 'two copies');`;
  writeFileSync(join(cwd, 'mine.ts'), policy);
  expect(filetide([...REPLAY, './mine.ts'], { cwd }).stderr).toContain('one copy');
});

test('each package in the bundle has its licence beside it', () => {
  const chunks = join(ROOT, 'lib/chunks');
  const maps = readdirSync(chunks).filter((name) => name.endsWith('.map'));
  const sources = maps.flatMap((name) => JSON.parse(readFileSync(join(chunks, name), 'utf8')).sources);
  const packages = new Set(sources.flatMap((path) => /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  const notices = readFileSync(join(ROOT, 'lib/NOTICES.txt'), 'utf8').split(/^-{80}\n/m);
  expect(packages).toContain('seedrandom');
  const isLicensed = (name) => notices.some((text) => text.startsWith(`${name} `) && /copyright|license/i.test(text));
  expect([...packages].filter((name) => !isLicensed(name))).toEqual([]);
});
