import {
  closeSync,
  cpSync,
  linkSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as filetide from '../../src/index.js';
import { ROOT, scratchFolder } from '../helpers/cli.js';
import { command } from '../helpers/command.js';

const trace = (file) => `time,op,file,size\n1,read,${file},5\n90000,read,${file},5\n`;
const FILES = {
  't.csv': trace('a'),
  'train.csv': trace('b'),
  bare: trace('c'),
  packed: gzipSync(trace('d')),
  notes: 'Dear diary\n',
  'logs/a.csv': trace('e'),
  'data/a.pdf': 'a',
  'data/old.html': '<!doctype html>',
  'base.json': '{ "extends": "textbook", "days": 5 }',
  'child.yaml': 'extends: ./base.json\n',
  'grid.json': '{ "traces": ["logs"], "policies": ["lru"] }',
  'mine.js': "export { default } from './inner';\n",
  'format.json': readFileSync(join(ROOT, 'profiles/formats/squid.json')),
  'rules.json': readFileSync(join(ROOT, 'examples/after-90-days.json')),
  'tiers.json': JSON.stringify({
    ...JSON.parse(readFileSync(join(ROOT, 'profiles/storage/s3-lifecycle.json'), 'utf8')),
    lifecycle: 'rules.json',
  }),
};

/** `contents` gives every file of the folder as it is then. */
function site() {
  const cwd = scratchFolder();
  for (const folder of ['logs', 'data']) mkdirSync(join(cwd, folder));
  for (const [name, content] of Object.entries(FILES)) writeFileSync(join(cwd, name), content);
  symlinkSync('t.csv', join(cwd, 'link.csv'));
  linkSync(join(cwd, 't.csv'), join(cwd, 'hard.csv'));
  symlinkSync('new', join(cwd, 'to-new'));
  const contents = () =>
    readdirSync(cwd, { recursive: true, encoding: 'utf8' })
      .filter((name) => statSync(join(cwd, name), { throwIfNoEntry: false })?.isFile())
      .map((name) => `${name}: ${readFileSync(join(cwd, name), 'latin1')}`);
  return { cwd, contents, before: contents(), at: (name) => join(cwd, name) };
}

const INPUT = 'is also an input';
const S3 = '--hierarchy s3-lifecycle';

test.each([
  ['convert t.csv -o link.csv', INPUT],
  ['convert link.csv -o hard.csv', INPUT],
  ['convert logs -o logs/a.csv', INPUT],
  ['report data -o data/old.html', INPUT],
  ['profile scale child.yaml -o base.json', INPUT],
  ['profile init --like child.yaml -o base.json', INPUT],
  ['fit --profile child.yaml -o base.json', INPUT],
  ['generate child.yaml --format jsonl -o base.json', INPUT],
  ['plan t.csv --hierarchy rules.json --rules-out rules.json', INPUT],
  ['forecast t.csv --hierarchy tiers.json --rules-out rules.json', INPUT],
  ['sweep grid.json -o grid.json', INPUT],
  ['sweep grid.json -o logs/a.csv', INPUT],
  ['forecast t.csv --hierarchy tiers.json --report tiers.json', /another kind|also an input/],
  [`forecast t.csv ${S3} --rules-out o.json --report o.json`, /another kind|both name/],
  [`forecast t.csv ${S3} --rules-out new --report to-new`, '--report and --rules-out both name'],
  ['fit t.csv -o new --report ./logs/../new', '--report and -o both name'],
  ['fit t.csv --json', 'cannot share standard output'],
  ['report t.csv -o train.csv', 'another kind'],
  ['report t.csv -o unborn.csv', 'another kind'],
  ['report t.csv -o mine.js', 'another kind'],
  ['report t.csv -o bare', 'holds a trace'],
  ['report t.csv -o notes', 'holds something else'],
  ['fit t.csv -o packed', 'holds a trace'],
  ['fit t.csv -o tiers.json', 'holds a storage hierarchy'],
  ['fit t.csv -o format.json', 'holds a format description'],
  [`plan t.csv ${S3} --rules-out base.json`, 'holds a profile'],
  ['convert t.csv --format jsonl -o child.yaml', 'holds a profile'],
  ['sweep grid.json -o train.csv', 'holds a trace'],
])('"%s" is refused, and every file stays', async (line, words) => {
  const { cwd, contents, before } = site();
  const { status, stdout, stderr } = await command(line.split(' '), { cwd });
  expect(stderr).toMatch(words);
  expect([status, stdout, contents()]).toEqual([2, '', before]);
});

test.each([
  'convert t.csv -o train.csv',
  'convert t.csv -o out.parquet',
  'report t.csv --policy lru -o page',
  'fit t.csv -o site',
  'profile scale child.yaml -o site.yaml',
  `plan t.csv ${S3} --rules-out rules.json --report /dev/null`,
  'sweep grid.json -o table.csv',
  'sweep grid.json -o table.json',
])('"%s" replaces what it wrote before', async (line) => {
  const { cwd } = site();
  for (let run = 0; run < 2; run++) expect(await command(line.split(' '), { cwd })).toMatchObject({ status: 0 });
});

test('the library refuses before any work, also what an earlier call opened', async () => {
  const { at, contents, before } = site();
  const [read, child] = [await filetide.readTrace(at('t.csv')), await filetide.loadProfile(at('child.yaml'))];
  const onProgress = () => expect.fail('The work has begun.');
  const rules = { hierarchy: at('tiers.json'), rulesOut: at('rules.json'), onProgress };
  for (const call of [
    () => filetide.writeTrace(read, at('hard.csv'), { onProgress }),
    () => filetide.writeTrace(filetide.generate(child), at('base.json'), { format: 'csv', onProgress }),
    () => filetide.writeProfile(child, at('base.json')),
    () => filetide.writeReport(filetide.listDirectory(at('data')), at('data/old.html'), { onProgress }),
    () => filetide.planHierarchy(read, rules),
    () => filetide.forecast(child, rules),
  ])
    await expect(call()).rejects.toThrow(INPUT);
  expect(contents()).toEqual(before);
});

test('a descriptor that appends to a policy, or to what that imports, is refused', async () => {
  const { at } = site();
  cpSync(join(ROOT, 'examples/lru-2.js'), at('inner.mjs'));
  writeFileSync(at('mine.mjs'), "export { default } from './inner.mjs';\n");
  const descriptor = openSync(at('inner.mjs'), 'a');
  const read = await filetide.readTrace(at('t.csv'));
  await expect(filetide.writeReport(read, `/dev/fd/${descriptor}`, { policy: at('mine.mjs') })).rejects.toThrow(INPUT);
  closeSync(descriptor);
});

test('drive does not play onto the folder that holds its trace', async () => {
  const { cwd, at } = site();
  expect((await command(['drive', 't.csv', '--dir', 'played'], { cwd })).status).toBe(0);
  writeFileSync(at('played/a'), trace('a'));
  expect((await command(['drive', 'played/a', '--dir', 'played'], { cwd })).stderr).toContain('holds the input');
});
