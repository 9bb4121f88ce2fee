// With real access times: each is set before the file's last change, so that even relatime would renew it on a read.
import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { analyze, readTrace } from '../../src/index.js';
import { ROOT, scratchFolder } from '../helpers/cli.js';
import { command, commandJson } from '../helpers/command.js';

const LONG_AGO = 1.5e9;
const log = (day) =>
  `time,op,file,size\n${1.6e9 + day * 86_400},read,notes.txt,6\n${1.6e9 + day * 86_400 + 9},read,b,7\n`;
const ORDINARY = {
  'notes.txt': 'hello\n',
  'photo.jpg': 'not really',
  'results/run.dat': Buffer.alloc(4800),
  'results/table.csv': 'alpha,beta\n1,2\n3,4\n',
  'results/old.csv': log(0),
  '.hidden': 'x',
};
const LOGS = { 'a.csv': log(0), 'later/b.csv.gz': gzipSync(log(1)), _SUCCESS: 'done' };

/** A working folder in which `data` holds these files. `renewed` names those that have been read since. */
function site(files, cwd = scratchFolder()) {
  const data = join(cwd, 'data');
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(data, name)), { recursive: true });
    writeFileSync(join(data, name), content);
    utimesSync(join(data, name), LONG_AGO, LONG_AGO + 60);
  }
  writeFileSync(join(cwd, 'log.csv'), log(0));
  writeFileSync(join(cwd, 'grid.json'), '{ "traces": ["data"], "policies": ["lru"], "capacities": ["50%"] }');
  const renewed = () => Object.keys(files).filter((name) => statSync(join(data, name)).atimeMs !== LONG_AGO * 1000);
  return { cwd, data, renewed };
}

const probe = site({ a: 'a' }, mkdtempSync(join(tmpdir(), 'filetide-test-')));
readFileSync(join(probe.data, 'a'));
const keepsAccessTimes = process.platform === 'linux' && probe.renewed().length === 1;
rmSync(probe.cwd, { recursive: true });

describe.runIf(keepsAccessTimes)('where a read renews the access time', () => {
  test.each([
    'analyze data',
    'analyze data --as listing',
    'analyze log.csv data --input-format csv',
    'convert data',
    'replay data',
    'replay log.csv --policy hopt --train-on data --capacity 10',
    'plan data log.csv --miss-ratio 50% --policy lru',
    'report data',
    'fit data -o site.json',
    'fit data log.csv -o site.json',
    'forecast data --years 1 --no-range',
    'predict data',
    'sweep grid.json',
  ])('"%s" scans an ordinary folder, and renews none', async (line) => {
    const { cwd, renewed } = site(ORDINARY);
    const { status, stderr } = await command(line.split(' '), { cwd });
    expect(stderr).toMatch(/Scanning the files in \S*data/);
    expect([status, renewed()], stderr).toEqual([0, []]);
  });

  test('the library lists every file of it, with the times that it had', async () => {
    const { data, renewed } = site(ORDINARY);
    const notes = [];
    const { listing } = await analyze(await readTrace(data, { onNote: (note) => notes.push(note) }));
    expect(listing).toMatchObject({
      files: 6,
      bytes: Object.values(ORDINARY).reduce((sum, { length }) => sum + length, 0),
    });
    expect([notes[0], renewed()]).toEqual([expect.stringContaining('Scanning'), []]);
  });

  test('beside a log it gives the files that were there at the start', async () => {
    const { stdout } = await command(['convert', 'data', 'log.csv', './data/'], site(ORDINARY));
    expect(stdout.match(/,present,/g)).toHaveLength(6);
    expect(stdout).toMatch(/^1600000000,present,notes.txt,6,.*^1600000000,read,notes.txt,6/ms);
  });

  test('a folder of logs is read, and even those keep their times', async () => {
    const { cwd, renewed } = site(LOGS);
    expect((await command(['convert', 'data'], { cwd })).stdout.match(/,read,/g)).toHaveLength(4);
    expect((await commandJson(['sweep', 'grid.json'], { cwd })).results[0].references).toBe(4);
    expect(renewed()).toEqual([]);
    expect((await command(['convert', 'data', '--scan'], { cwd })).stdout.match(/,present,/g)).toHaveLength(3);
  });

  test.each([
    ['README.md', 'About these logs\n'],
    ['own.log', '\0\x01 no known format\n'],
  ])('logs with a %s among them are unclear', async (name, content) => {
    const { cwd, renewed } = site({ ...LOGS, [name]: content });
    const { status, stderr } = await command(['analyze', 'data'], { cwd });
    expect(stderr).toMatch(new RegExp(`"${name}".*--scan.*--as log`));
    expect([status, renewed()]).toEqual([2, []]);
  });

  describe.runIf(process.getuid?.() === 0)("in another user's folder", () => {
    /** What a program that is not the files' owner gets. It gives up root once filetide is loaded. */
    function asNobody({ cwd, data }, options = {}) {
      chmodSync(cwd, 0o755);
      const program = `
        const { eventsOf, readTrace } = await import(${JSON.stringify(join(ROOT, 'dist/index.js'))});
        const opsIn = async (...given) => {
          const ops = new Set();
          for await (const { op } of eventsOf(await readTrace(...given))) ops.add(op);
          return [...ops].join();
        };
        await opsIn(${JSON.stringify(join(cwd, 'log.csv'))});
        process.setuid(65534);
        console.log(await opsIn(${JSON.stringify(data)}, ${JSON.stringify(options)}).catch(String));`;
      return execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' }).trim();
    }

    test('an unclear folder is not looked into, and a flag settles it', () => {
      const theirs = site({ 'a.csv': log(0), 'b.csv': log(1) });
      expect(asNobody(theirs)).toMatch(/InputError.*would change its access time.*--scan.*--as log/);
      expect([asNobody(theirs, { scan: true }), theirs.renewed()]).toEqual(['present', []]);
      expect([asNobody(theirs, { as: 'log' }), theirs.renewed()]).toEqual(['read', ['a.csv', 'b.csv']]);
    });

    test('names settle what they can', () => {
      const theirs = site({ 'a.pdf': 'a', 'b.h5': 'b', 'c.csv': log(0) });
      expect([asNobody(theirs), theirs.renewed()]).toEqual(['present', []]);
      expect(asNobody(site({ 'access.log': log(1), 'access.log.1': log(0) }))).toBe('read');
    });
  });
});

test('an inventory is read, unless it is only a small part of the folder', async () => {
  const { cwd, data } = site({});
  cpSync(join(ROOT, 'examples/inventory'), join(data, 'inventory'), { recursive: true });
  expect((await commandJson(['analyze', 'data'], { cwd })).listing.files).toBeGreaterThan(300);
  for (const name of ['a.pdf', 'b.txt', 'c']) writeFileSync(join(data, name), 'text');
  expect((await commandJson(['analyze', 'data'], { cwd })).listing.files).toBe(5);
});
