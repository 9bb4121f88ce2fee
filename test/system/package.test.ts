import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { shippedNames } from '../../src/support/package-files.js';
import { BIN, ROOT } from '../helpers/cli.js';
import { TYPED_POLICY } from '../replay/typed-policy.js';

const work = mkdtempSync(join(tmpdir(), 'filetide-package-'));
afterAll(() => rmSync(work, { recursive: true, force: true }));

// npm passes its own settings on to scripts, and those name this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name)),
);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 29 });

function projectWith(name, ...packages) {
  const folder = join(work, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"private": true, "type": "module"}');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...packages);
  return folder;
}

const nodes = {};
const sources = {};

beforeAll(() => {
  for (const major of [20, 24])
    nodes[major] = join(projectWith(`node-${major}`, `node@${major}`), 'node_modules/node/bin/node');
  // A copy, so that uncommitted work is tested too and packing does not rebuild this checkout.
  const repository = join(work, 'repository');
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Test');
  sources['a git URL'] = `git+${pathToFileURL(repository)}`;
  run(repository, 'npm', 'ci');
  sources['npm pack'] = join(repository, run(repository, 'npm', 'pack', '--silent').trim().split('\n').at(-1));
});

describe.each(['npm pack', 'a git URL'])('installed from %s', (source) => {
  const name = source.replaceAll(' ', '-');
  const project = join(work, name);
  beforeAll(() => {
    projectWith(name, sources[source]);
    copyFileSync(join(ROOT, 'examples/library.ts'), join(project, 'main.ts'));
    const compilerOptions = { strict: true, module: 'NodeNext', target: 'ES2022', types: [] };
    writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['main.ts'] }));
    run(project, join(ROOT, 'node_modules/.bin/tsc'));
  });

  test.each([20, 24])('verifies slac-1977 and runs a typed program on Node %d', (major) => {
    expect(run(project, nodes[major], '--version')).toContain(`v${major}.`);
    const output = run(
      project,
      nodes[major],
      'node_modules/.bin/filetide',
      'verify',
      'slac-1977',
      '--report',
      `${major}.html`,
    );
    expect(output).toContain('slac-1977 passes');
    expect(existsSync(join(project, `${major}.html`))).toBe(true);
    const [, builtIn, own] = /^lru (0\.\d+)\nmine (0\.\d+)\n$/.exec(run(project, nodes[major], 'main.js'));
    expect(own).toBe(builtIn);
  });

  test.each([20, 24])('replays a policy in TypeScript on Node %d, quietly', (major) => {
    const flags = ['--profile', 'textbook', '--days', '20', '--capacity', '10%', '--no-range', '--json'];
    const args = ['node_modules/.bin/filetide', 'replay', '--policy', 'lru,./mine.ts', ...flags];
    for (const [file, text] of Object.entries(TYPED_POLICY)) writeFileSync(join(project, file), text);
    const { stdout, stderr } = spawnSync(nodes[major], args, { cwd: project, env, encoding: 'utf8' });
    expect(stderr).toBe('');
    const [builtIn, own] = JSON.parse(stdout).results;
    expect(own.misses).toBe(builtIn.misses);
  });
});

test.each([...shippedNames('profiles'), 'test/fixtures/profile-1.json'])(
  'one seed gives the same %s on Node 20 and 24',
  (profile) => {
    const [older, newer] = [20, 24].map((major) => run(ROOT, nodes[major], BIN, 'generate', profile, '--seed', '42'));
    const digest = (text) => createHash('sha256').update(text).digest('hex');
    expect(older.length).toBeGreaterThan(1000);
    expect(digest(newer)).toBe(digest(older));
  },
);
