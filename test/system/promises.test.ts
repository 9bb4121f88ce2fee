// The two promises: a program that follows a release's manual keeps working, and what a release stored opens whole.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import * as today from '../../src/index.js';
import { ROOT, scratchFolder } from '../helpers/cli.js';
import { command } from '../helpers/command.js';
import { changesIn } from '../snapshot/trees.js';
import { LIBRARY_CALLS, OPTION_TAKERS } from './library-calls.js';
import { camelCase, manualOf, schemaFieldsOf } from './release-manual.js';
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
const JSON_COMMANDS_SINCE_SECOND = [
  'analyze listing.csv',
  'backtest t.csv',
  'fit listing.csv -o listed-again.yaml',
  'forecast --profile facts.yaml --years 1 --hierarchy disk-lto9 --miss-ratio 30%',
  'plan archive.csv --hierarchy disk-lto9 --find drives --access-time 1h',
  'plan t.csv --hierarchy release/examples/lifecycle.json',
  'replay t.csv --policy lru --capacity 30% --sample 50%',
];

/** Options that no manual showed, whose names one shows with another meaning: `--set` changes a profile, not tiers. */
const NAMESAKES = ['set'];
/** Likewise a field: the manuals showed a profile's own `growth`, and nothing within its `listed` section. */
const UNSHOWN_FIELD = /\.listed\.growth\b/;

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const digest = (text) => createHash('sha256').update(text).digest('hex');

/** What `work` gives, and the options that a library said it ignores meanwhile. */
async function withIgnoredOptions(work) {
  const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  try {
    const result = await work();
    return { result, ignored: warning.mock.calls.flatMap(([text]) => /no option "(\w+)"/.exec(text)?.[1] ?? []) };
  } finally {
    warning.mockRestore();
  }
}

describe.each(RELEASES)('release $name', ({ commit, order }) => {
  if (!isInHistory(commit)) {
    const missing = `Commit ${commit} is not in this checkout. "git fetch --unshallow" brings it.`;
    test('is in the history', ({ skip }) => (process.env.CI ? expect.fail(missing) : skip(missing)));
    return;
  }

  const cwd = mkdtempSync(join(tmpdir(), 'filetide-promises-'));
  const release = join(cwd, 'release');
  const path = (name) => join(cwd, name);
  const write = (name, text) => writeFileSync(path(name), text);
  /** The first release had no listings, facts, format descriptions or checks of options. */
  const isLater = order > 0;
  let manual: ReturnType<typeof manualOf>;
  let library: typeof today;
  const lostFromManual = (older, newer) =>
    lostFields(older, newer).filter(
      (field) => !UNSHOWN_FIELD.test(field) && manual.names.has(/(\w*)(\[\])*(:.*)?$/.exec(field)[1]),
    );
  const node = (...args) =>
    execFileSync(process.execPath, args, { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 29 });
  const then = (line) => node(join(release, 'bin/run.js'), ...line.split(' '));
  async function now(line) {
    const { status, stdout, stderr } = await command(line.split(' '), { cwd });
    // An earlier fit may lack the sessions and successors that its trace is now checked for, as the changelog says.
    expect(line.includes('--trace') ? [0, 1] : [0], stderr).toContain(status);
    return stdout;
  }

  beforeAll(async () => {
    buildRelease(commit, release);
    manual = manualOf(release);
    library = await import(join(release, 'dist/index.js'));
    for (const name of TRACE_FILES) then(`generate slac-1977 ${SMALL} -o ${name}`);
    then('generate nssdc-1994 --days 3 -o archive.csv');
    then('fit t.csv -o fitted.json');
    then('fit archive.csv -o fitted.yaml');
    then('profile scale slac-1977 --users 40 -o scaled.json');
    if (isLater) {
      const [titles, ...rows] = readFileSync(path('t.csv'), 'utf8').split('\n');
      write('listing.csv', [titles, ...rows.filter((row) => row.includes(',present,'))].join('\n'));
      then('fit listing.csv -o listed.yaml');
      then('profile init --users 20 --files 5000 --bytes 2TB --growth 30% --cold 70%:90d -o facts.yaml');
    }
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
    const written = ['fitted.json', 'fitted.yaml', 'scaled.json', ...(isLater ? ['listed.yaml', 'facts.yaml'] : [])];
    for (const profile of [...shipped, ...written]) {
      const line = `generate ./${profile} --days 4 --seed 42`;
      const trace = then(line);
      expect(trace.length, profile).toBeGreaterThan(1000);
      expect(digest(await now(line)), profile).toBe(digest(trace));
    }
  });

  test('its fit of shared files gives the same bytes for more users and days, and the same figures', async () => {
    expect(readFileSync(path('fitted.yaml'), 'utf8')).toMatch(/visit(or)?s/);
    const { users } = await today.loadProfile(path('fitted.yaml'));
    // Users come in sets of as many as were fitted, and this leaves the last set short.
    const line = `generate fitted.yaml --users ${Math.ceil(2.5 * users.count)} --days 8 --seed 42`;
    expect(digest(await now(line))).toBe(digest(then(line)));
    const verdicts = (json) => JSON.parse(json).results.map(({ key, verdict, measured }) => [key, verdict, measured]);
    expect(verdicts(await now('verify fitted.yaml --json'))).toEqual(verdicts(then('verify fitted.yaml --json')));
  });

  test.runIf(isLater)('its format descriptions, given as files of your own, read their samples as before', async () => {
    const folder = join(release, 'profiles/formats');
    const own = manual.blocksIn('yaml').find((block) => block.startsWith('# hsm.yaml'));
    write('hsm.yaml', own);
    const cases = [
      { format: path('hsm.yaml'), lines: ['2024-03-01T09:00:00Z STAGE 2048K rc=0 /data/a b'] },
      ...readdirSync(folder).flatMap((name) =>
        readJson(folder, name).samples.map((sample) => ({ ...sample, format: join(folder, name) })),
      ),
    ];
    expect(cases.length).toBeGreaterThan(30);
    for (const { format, lines, columns, fileName = 'sample' } of cases) {
      write(fileName, lines.join('\n'));
      const eventsWith = async ({ eventsOf, readTrace }) => {
        const events = [];
        for await (const event of eventsOf(await readTrace([path(fileName)], { format, columns }))) events.push(event);
        return events;
      };
      expect.soft(await eventsWith(today), format).toMatchObject(await eventsWith(library));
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

  test('no command, argument, flag or choice in its manual has gone, and no optional one is required now', () => {
    const surface = (root, { showsCommand, showsFlag }) =>
      Object.values(readJson(root, 'oclif.manifest.json').commands)
        .filter(({ id }) => showsCommand(id))
        .flatMap(({ id, args, flags }) => [
          id,
          ...Object.values(args).flatMap(({ required }, at) => [`${id} ${at}`, !required && `${id} without ${at}`]),
          ...Object.values(flags)
            .filter(showsFlag)
            .flatMap(({ name, type, char, multiple, required, options = [] }) =>
              [type, char, multiple && 'repeated', !required && 'optional', ...options].map(
                (trait) => trait && `${id} --${name} ${trait}`,
              ),
            ),
        ]);
    const promised = surface(release, manual).filter(Boolean);
    expect(promised.length).toBeGreaterThan(300);
    // --input-format also takes the path of a format file, so its choices are not in the manifest.
    const commands = Object.keys(readJson(ROOT, 'oclif.manifest.json').commands);
    const formats = commands.flatMap((id) => today.listFormats().map(({ name }) => `${id} --input-format ${name}`));
    const kept = new Set([...surface(ROOT, { showsCommand: () => true, showsFlag: () => true }), ...formats]);
    expect(promised.filter((item) => !kept.has(item))).toEqual([]);
  });

  test('no field in its schemas has gone', () => {
    const [promised, kept] = [release, ROOT].map(schemaFieldsOf);
    expect([...promised]).toEqual(expect.arrayContaining(['hierarchy.tiers.latency', 'profile.fitted']));
    expect([...promised].filter((field) => !kept.has(field))).toEqual([]);
  });

  test.each([...JSON_COMMANDS, ...(isLater ? JSON_COMMANDS_SINCE_SECOND : [])])(
    '"%s" has lost no JSON field that its manual shows',
    async (line) => {
      expect(lostFromManual(JSON.parse(then(`${line} --json`)), JSON.parse(await now(`${line} --json`)))).toEqual([]);
    },
  );

  test.each(LIBRARY_CALLS.filter(({ since }) => since <= order))(
    'the call of $name takes all its options, and has lost no field',
    async ({ call }) => {
      const callWith = (own) => withIgnoredOptions(async () => call(own, await own.readTrace([path('t.csv')]), path));
      const [older, newer] = [await callWith(library), await callWith(today)];
      expect([older.ignored, newer.ignored]).toEqual([[], []]);
      expect(lostFromManual(older.result, newer.result)).toEqual([]);
    },
  );

  test.each(isLater ? Object.entries(OPTION_TAKERS) : [])(
    '%s still takes each flag that it took as an option',
    async (name, [id, ...leading]) => {
      const flags = Object.values(readJson(release, 'oclif.manifest.json').commands[id].flags).filter(manual.showsFlag);
      const names = [...flags.map((flag) => camelCase(flag.name)), 'noSuchOption'].filter(
        (option) => !NAMESAKES.includes(option) || name === 'loadProfile',
      );
      const ignoredBy = async (own) => {
        const given = {
          trace: own.traceFromEvents([]),
          path: path('unused'),
          profile: await own.loadProfile('textbook'),
        };
        // Unknown options are named before the call sees that it has been aborted.
        const options = { ...Object.fromEntries(names.map((option) => [option, '1'])), signal: AbortSignal.abort() };
        const call = async () => own[name](...leading.map((kind) => given[kind]), options);
        return (await withIgnoredOptions(() => call().catch(() => {}))).ignored;
      };
      const [older, newer] = [await ignoredBy(library), await ignoredBy(today)];
      expect(newer).toContain('noSuchOption');
      expect(newer.filter((option) => !older.includes(option))).toEqual([]);
    },
  );

  test('no export, type or field in its manual has gone, its programs compile, and its example runs', () => {
    const declarations = readFileSync(join(release, 'dist/index.d.ts'), 'utf8');
    const exported = [...declarations.matchAll(/export (type )?\{(.*?)\}/g)].flatMap(([, allTypes, names]) =>
      names
        .split(',')
        .map((name) => ({ name: name.replace('type ', '').trim(), isType: allTypes || /type /.test(name) }))
        .filter(({ name }) => manual.names.has(name)),
    );
    expect(exported.length).toBeGreaterThan(30);
    const checks = exported.map(({ name, isType }) =>
      isType
        ? `export type Kept${name} = Nothing<Exclude<Named<keyof older.${name}>, keyof newer.${name}>>;`
        : `if (typeof newer.${name} !== typeof older.${name}) throw new Error('${name} has changed.');`,
    );
    const imports = ["import * as older from './release/dist/index.js';", "import * as newer from 'filetide';"];
    const shown = `type Shown = '${[...manual.names].filter((name) => !NAMESAKES.includes(name)).join("' | '")}';`;
    // A type that took any key promised none by name.
    const named = 'type Named<Key> = string extends Key ? never : Key & Shown;';
    write('exports.ts', [...imports, shown, named, 'type Nothing<Lost extends never> = Lost;', ...checks].join('\n'));
    const programs = manual
      .blocksIn('[jt]s')
      .filter((block) => block.includes("from 'filetide'") && !block.includes("from './"))
      .map((block, at) => [`program-${at}.ts`, block]);
    expect(programs.length).toBeGreaterThan(1);
    for (const [name, block] of programs) write(name, block);
    cpSync(join(release, 'examples/library.ts'), join(cwd, 'example.ts'));
    const compilerOptions = { strict: true, module: 'NodeNext', target: 'ES2022', types: [], skipLibCheck: true };
    write(
      'tsconfig.json',
      JSON.stringify({ compilerOptions, files: ['exports.ts', 'example.ts', ...programs.map(([name]) => name)] }),
    );
    const compiled = spawnSync(join(ROOT, 'node_modules/.bin/tsc'), { cwd, encoding: 'utf8' });
    expect([compiled.stdout, compiled.status]).toEqual(['', 0]);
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

test("a manual's names are those in its code, and not those of its prose or of the pages for developers", () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'docs'));
  writeFileSync(
    join(folder, 'README.md'),
    'Prose, `shown`.\n\n```sh\n# Prose\nfiletide profile show --miss-ratio 1\n```\n',
  );
  writeFileSync(join(folder, 'docs/architecture.md'), '`inner` and `--secret`');
  const { names, showsCommand, showsFlag } = manualOf(folder);
  expect(['shown', 'missRatio', 'ratio', 'Prose', 'inner'].filter((name) => names.has(name))).toEqual([
    'shown',
    'missRatio',
  ]);
  expect(['profile:show', 'drive'].map(showsCommand)).toEqual([true, false]);
  expect([{ name: 'miss-ratio' }, { name: 'secret' }].map(showsFlag)).toEqual([true, false]);
});
