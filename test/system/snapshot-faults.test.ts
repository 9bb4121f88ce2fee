import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { snapshot } from '../../src/snapshot/snapshot.js';
import { withLock } from '../../src/support/lock.js';
import { filetide } from '../helpers/cli.js';
import { changesIn, tree } from '../snapshot/trees.js';

const SCAN = new URL('scan-process.js', import.meta.url).pathname;

test.each([
  ['first', ['present a 1', 'present b 2']],
  ['second', ['create c 3', 'delete a 1', 'present a 1', 'present b 2', 'write b 3']],
])('a %s scan that is killed at any step loses and doubles nothing', async (scan, expected) => {
  let kills = 0;
  for (; ; kills++) {
    const { folder, root, output, at } = tree({ a: 1, b: 2 });
    if (scan === 'second') {
      await snapshot(root, { output });
      rmSync(at('a'));
      appendFileSync(at('b'), 'x');
      writeFileSync(at('c'), 'xxx');
    }
    const contents = () => (existsSync(output) ? readFileSync(output, 'utf8') : undefined);
    const before = contents();
    const { signal, status } = spawnSync(process.execPath, [SCAN, root, output, String(kills + 1)]);
    if (contents() !== before) expect(changesIn(output)).toEqual(expected);
    await snapshot(root, { output });
    expect(changesIn(output)).toEqual(expected);
    expect(readdirSync(folder).sort()).toEqual(['trace.csv', 'trace.csv.state', 'tree']);
    if (status === 0) break;
    expect(signal).toBe('SIGKILL');
  }
  expect(kills).toBeGreaterThan(10);
});

test.each([0o000, 0o444])('a folder of mode %i is counted, and its files are not deleted', (mode) => {
  const { folder, root, output, at } = tree({ 'closed/deep/a': 1, 'closed.txt': 2, z: 3 });
  chmodSync(folder, 0o777);
  const scan = () => JSON.parse(String(execFileSync(process.execPath, [SCAN, root, output])));
  scan();
  rmSync(at('closed.txt'));
  chmodSync(at('closed'), mode);
  const blind = scan();
  chmodSync(at('closed'), 0o755);
  expect(blind).toMatchObject({ files: 1, skipped: { unreadable: 1 } });
  expect(blind.warnings.at(-1)).toContain('"closed');
  scan();
  expect(changesIn(output).filter((row) => !row.startsWith('present'))).toEqual(['delete closed.txt 2']);
});

test('a scan is refused while another holds the trace', async () => {
  const { root, output } = tree({ a: 1 });
  await withLock(`${output}.state`, output, async () => {
    const { status, stderr } = filetide(['snapshot', root, '-o', output]);
    expect([status, existsSync(output)]).toEqual([2, false]);
    expect(stderr).toContain('Another run is using');
    await expect(snapshot(root, { output })).rejects.toThrow('Another run is using');
  });
  expect((await snapshot(root, { output })).events.present).toBe(1);
});

test.runIf(process.platform === 'linux')(
  'a reused process number frees a lock, and another host does not',
  async () => {
    const { folder } = tree({});
    const lock = (work) => withLock(join(folder, 'x'), 'x', work);
    const claim = await lock(async () => readdirSync(folder).find((name) => name.startsWith('x.lock')));
    writeFileSync(join(folder, claim.replace(/\w+$/, '12345678')), '');
    expect(await lock(async () => 'ran')).toBe('ran');
    writeFileSync(join(folder, 'x.lock-12345678-999999999-12345678'), '');
    await expect(lock(async () => 'ran')).rejects.toThrow('x.lock-12345678');
  },
);
