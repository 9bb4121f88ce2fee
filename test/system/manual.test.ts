import { execFile, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, test, vi } from 'vitest';
import { newBucket } from '../helpers/bucket.js';
import { BIN, ROOT } from '../helpers/cli.js';
import { PAGES } from '../helpers/manual.js';
import { startMinio } from '../helpers/minio.js';
import { startSlurm } from '../helpers/slurm.js';

const slurm = await startSlurm(100);
afterAll(slurm.stop);
const minio = await startMinio();
afterAll(minio.stop);
await newBucket(minio.endpoint, { name: 'trial' });

// Most commands keep only one core busy.
vi.setConfig({ maxConcurrency: 2 });
const scratch = mkdtempSync(join(tmpdir(), 'filetide-manual-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const blocksOf = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, block]) => block);

/**
 * Stand-ins for the reader's own log and listing. The listing is of the log's files, on its first day. They are small,
 * since many examples fit the log, and one makes a request to MinIO for each event.
 */
const log = spawnSync(process.execPath, [BIN, 'generate', 'slac-1977', '--users', '40', '--days', '60'], {
  encoding: 'utf8',
  maxBuffer: 2 ** 28,
}).stdout;
const [titles, ...rows] = log.split('\n').map((line) => line.split(','));
const listed = rows
  .filter((row) => row[titles.indexOf('op')] === 'present')
  .map((row) => ['file', 'size', 'user', 'born', 'seen'].map((title) => row[titles.indexOf(title)]).join());
const listing = ['path,size,owner,mtime,atime', ...listed, ''].join('\n');

/** Runs the lines in turn in a new folder that has the examples and the stand-ins, with filetide on the PATH. */
async function expectToRun(lines) {
  const cwd = mkdtempSync(join(scratch, 'run-'));
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  writeFileSync(join(cwd, 'access.log'), log);
  writeFileSync(join(cwd, 'listing.csv'), listing);
  mkdirSync(join(cwd, 'bin'));
  symlinkSync(BIN, join(cwd, 'bin/filetide'));
  const env = {
    ...slurm.env,
    ...minio.env,
    STORE: minio.endpoint,
    PATH: `${join(cwd, 'bin')}:${slurm.env.PATH}`,
    XDG_CACHE_HOME: cwd,
  };
  expect(lines.length).toBeGreaterThan(0);
  for (const line of lines) {
    const running = promisify(execFile)('bash', ['-o', 'pipefail', '-c', line], { cwd, env, maxBuffer: 2 ** 28 });
    running.child.stdin.end();
    const { code = 0, stderr } = await running.catch((failure) => ({
      code: failure.code ?? failure.signal,
      stderr: failure.stderr,
    }));
    expect(code, `${line}\n${stderr}`).toBe(0);
  }
  rmSync(cwd, { recursive: true });
}

// The README's npm lines are run by CI itself, and by the next test.
test.concurrent.each(PAGES.filter((page) => blocksOf(page, 'sh').length > 0))(
  'the commands in %s run',
  async (page) => {
    await expectToRun(
      blocksOf(page, 'sh')
        .flatMap((block) => block.replaceAll('\\\n', '').split('\n'))
        .filter((line) => line !== '' && !line.startsWith('npm ')),
    );
  },
);

test('npm start verifies a workload, and writes the report', () => {
  const { status, stdout, stderr } = spawnSync('npm', ['start'], { cwd: ROOT, encoding: 'utf8' });
  expect(status).toBe(0);
  expect(stdout + stderr).toContain('filetide-report.html');
  expect(read('filetide-report.html')).toContain('slac-1977');
});

test("the README's last command gives the answer that it shows", async () => {
  const command = blocksOf('README.md', 'sh').at(-1).trim().split('\n').at(-1);
  const [answer] = blocksOf('README.md', 'text');
  await expectToRun([`${command} | grep -Fx '${answer.trim()}'`]);
});

test.concurrent.each(Object.entries(JSON.parse(read('oclif.manifest.json')).commands))(
  'the examples in the help of %s run',
  async (_, { examples }) => {
    await expectToRun(
      examples.map((example) => (example.command ?? example).replaceAll('<%= config.bin %>', 'filetide')),
    );
  },
);

test('bash completes commands and flags', async () => {
  const complete = (words) =>
    `filetide autocomplete bash >/dev/null 2>&1; eval "$(filetide autocomplete script bash)"; COMP_WORDS=(${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _filetide_autocomplete; echo "\${COMPREPLY[*]}"`;
  await expectToRun([
    `(${complete('filetide ver')}) | grep -w verify`,
    `(${complete('filetide replay --cap')}) | grep -e --capacity`,
  ]);
});
