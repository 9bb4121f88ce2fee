// The two promises: a program written against a release keeps working, and what a release stored opens whole.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { listFormats } from '../../src/index.js';
import { ROOT } from '../helpers/cli.js';
import { command } from '../helpers/command.js';
import { changesIn } from '../snapshot/trees.js';
import { buildRelease, isInHistory, lostFields, RELEASES } from './releases.js';

const SMALL = '--days 20 --users 30';
const TRACE_FILES = ['t.csv', 't.csv.gz', 't.jsonl', 't.parquet', 't.oracleGeneral'];
const JSON_COMMANDS = [
  'analyze t.csv',
  'analyze archive.csv',
  'drive t.csv --dir played --size-scale 0.001 --speed 1e7',
  'fit t.csv -o again.json',
  'plan t.csv --miss-ratio 20% --policy lru',
  'plan t.csv --access-time 20s --hierarchy disk-tape',
  'predict t.csv --each-user',
  'profile check textbook',
  'profile list',
  'replay t.csv --policy lru,threshold --capacity 10% --step day',
  'replay t.csv --capacity 10% --prefetch last',
  'replay archive.csv --capacity 10% --drives 2',
  'replay t.csv --hierarchy s3-lifecycle,disk-tape',
  'replay --list-hierarchies',
  'replicate --profile lan --days 2 --users 8',
  'report t.csv --policy lru',
  'snapshot release/examples',
  'sweep grid.json --state fields.state',
  'verify fitted.json --trace t.csv',
  'verify --list-measures',
];

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const digest = (text) => createHash('sha256').update(text).digest('hex');

describe.each(RELEASES)('release $version', ({ commit }) => {
  if (!isInHistory(commit)) {
    const missing = `Commit ${commit} is not in this checkout. "git fetch --unshallow" brings it.`;
    test('is in the history', ({ skip }) => (process.env.CI ? expect.fail(missing) : skip(missing)));
    return;
  }

  const cwd = mkdtempSync(join(tmpdir(), 'filetide-promises-'));
  const release = join(cwd, 'release');
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  const node = (...args) =>
    execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 29 });
  const then = (line) => node(join(release, 'bin/run.js'), ...line.split(' '));
  async function now(line) {
    const { status, stdout, stderr } = await command(line.split(' '), { cwd });
    expect(status, stderr).toBe(0);
    return stdout;
  }

  beforeAll(() => {
    buildRelease(commit, release);
    for (const name of TRACE_FILES) then(`generate slac-1977 ${SMALL} -o ${name}`);
    then('generate nssdc-1994 --days 3 -o archive.csv');
    then('fit t.csv -o fitted.json');
    then('fit t.csv -o fitted.yaml');
    then('profile scale slac-1977 --users 40 -o scaled.json');
    const workloads = { profiles: ['release/profiles/textbook.json'], users: [10], days: [5], traces: ['t.csv'] };
    write('grid.json', JSON.stringify({ ...workloads, seeds: 2, policies: ['lru', 'fifo'], capacities: ['20%'] }));
    // A program in this folder that imports filetide gets today's.
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules/filetide'));
    write('package.json', '{ "type": "module" }');
  });
  afterAll(() => rmSync(cwd, { recursive: true, force: true }));

  test.each([...TRACE_FILES, 'archive.csv'])('its %s holds the same events', async (name) => {
    const events = then(`convert ${name}`);
    expect(events.length).toBeGreaterThan(10_000);
    expect(digest(await now(`convert ${name}`))).toBe(digest(events));
  });

  test('a seed gives the same bytes from each profile that it shipped or wrote', async () => {
    const shipped = readdirSync(join(release, 'profiles')).filter((name) => name.endsWith('.json'));
    expect(shipped).toContain('slac-1977.json');
    for (const name of shipped) {
      // One that extends a shipped profile by name follows that profile's corrections, so it is stored resolved.
      write(name, then(`profile show ${name.replace('.json', '')}`));
    }
    for (const profile of [...shipped, 'fitted.json', 'fitted.yaml', 'scaled.json']) {
      const line = `generate ./${profile} --days 4 --seed 42`;
      const trace = then(line);
      expect(trace.length, profile).toBeGreaterThan(1000);
      expect(digest(await now(line)), profile).toBe(digest(trace));
    }
  });

  test('its hierarchy files open, and replay the same references', async () => {
    const files = readdirSync(join(release, 'profiles/storage')).map((name) => `release/profiles/storage/${name}`);
    const line = `replay t.csv --hierarchy ${files.join(',')} --json`;
    const outline = (json) =>
      JSON.parse(json).results.map(({ hierarchy, references, tiers }) => ({
        hierarchy,
        references,
        tiers: tiers.map(({ tier, capacity, policy }) => [tier, capacity, policy]),
      }));
    expect(outline(await now(line))).toEqual(outline(then(line)));
  });

  test('its sweep state opens, and the cells are computed again', async () => {
    const table = JSON.parse(then('sweep grid.json --json'));
    const { stdout, stderr } = await command(['sweep', 'grid.json', '--json'], { cwd });
    expect(stderr).toContain('6 of 6 cells were saved by another build');
    expect(JSON.parse(stdout)).toMatchObject(table);
  });

  test.each(['', ' --hash-names'])('its snapshot%s continues', async (flag) => {
    const tree = `tree${flag.length}`;
    mkdirSync(join(cwd, tree));
    write(`${tree}/kept`, 'k');
    write(`${tree}/gone`, 'gg');
    then(`snapshot ${tree} -o ${tree}.csv${flag}`);
    const before = changesIn(join(cwd, `${tree}.csv`));
    rmSync(join(cwd, tree, 'gone'));
    await now(`snapshot ${tree} -o ${tree}.csv`);
    const deleted = before.find((row) => row.endsWith(' 2')).replace('present', 'delete');
    expect(changesIn(join(cwd, `${tree}.csv`))).toEqual([deleted, ...before]);
  });

  test('a folder that its drive marked is played onto again', async () => {
    const line = 'drive t.csv --dir marked --size-scale 0.001 --json';
    const { operations } = JSON.parse(then(line));
    expect(JSON.parse(await now(line))).toMatchObject({
      operations,
      warnings: [expect.stringContaining('earlier run')],
    });
  });

  test('no command, argument, flag or choice has gone, and no optional one is required now', () => {
    const surface = (root) =>
      Object.values(readJson(root, 'oclif.manifest.json').commands).flatMap(({ id, args, flags }) => [
        id,
        ...Object.values(args).flatMap(({ required }, at) => [`${id} ${at}`, !required && `${id} without ${at}`]),
        ...Object.values(flags).flatMap(({ name, type, char, multiple, required, options = [] }) =>
          [type, char, multiple && 'repeated', !required && 'optional', ...options].map(
            (trait) => trait && `${id} --${name} ${trait}`,
          ),
        ),
      ]);
    expect(surface(release).length).toBeGreaterThan(300);
    // --input-format also takes the path of a format file, so its choices are not in the manifest.
    const commands = Object.keys(readJson(ROOT, 'oclif.manifest.json').commands);
    const formats = commands.flatMap((id) => listFormats().map(({ name }) => `${id} --input-format ${name}`));
    const kept = new Set([...surface(ROOT), ...formats]);
    expect(surface(release).filter((item) => item && !kept.has(item))).toEqual([]);
  });

  test.each(JSON_COMMANDS)('"%s" has lost no JSON field', async (line) => {
    expect(lostFields(JSON.parse(then(`${line} --json`)), JSON.parse(await now(`${line} --json`)))).toEqual([]);
  });

  test('no exported value, type or field of a type has gone, and its example compiles and runs', () => {
    const declarations = readFileSync(join(release, 'dist/index.d.ts'), 'utf8');
    const exported = [...declarations.matchAll(/export (type )?\{(.*?)\}/g)].flatMap(([, allTypes, names]) =>
      names
        .split(',')
        .map((name) => ({ name: name.replace('type ', '').trim(), isType: allTypes || /type /.test(name) })),
    );
    expect(exported.length).toBeGreaterThan(30);
    const checks = exported.map(({ name, isType }) =>
      isType
        ? `export type Kept${name} = Nothing<Exclude<keyof older.${name}, keyof newer.${name} | NeverShown>>;`
        : `if (typeof newer.${name} !== typeof older.${name}) throw new Error('${name} has changed.');`,
    );
    const imports = ["import * as older from './release/dist/index.js';", "import * as newer from 'filetide';"];
    // No manual showed these spellings.
    const neverShown = "type NeverShown = 'missRatios' | 'predictors' | 'protocols' | 'set' | 'timeout';";
    write('exports.ts', [...imports, neverShown, 'type Nothing<Lost extends never> = Lost;', ...checks].join('\n'));
    cpSync(join(release, 'examples/library.ts'), join(cwd, 'example.ts'));
    const compilerOptions = { strict: true, module: 'NodeNext', target: 'ES2022', types: [], skipLibCheck: true };
    write('tsconfig.json', JSON.stringify({ compilerOptions, files: ['exports.ts', 'example.ts'] }));
    const compiled = spawnSync(join(ROOT, 'node_modules/.bin/tsc'), { cwd, encoding: 'utf8' });
    expect(compiled).toMatchObject({ status: 0, stdout: '' });
    node('exports.js');
    expect(node('example.js')).toMatch(/^lru (0\.\d+)\nmine \1\n$/);
  });
});

test('a field that has gone or changed its type is noticed', () => {
  const older = { rows: [{ gone: 1, retyped: 1, kept: null }] };
  expect(lostFields(older, { rows: [{ retyped: '1', kept: 2, added: 3 }] })).toEqual([
    '.rows[].gone',
    '.rows[].gone: number',
    '.rows[].retyped: number',
  ]);
});
