// Real mounts, made in a namespace of the test's own.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../helpers/cli.js';
import { changesIn, tree } from '../snapshot/trees.js';

const canMount = spawnSync('unshare', ['-rm', 'true']).status === 0;

/** Runs a script beside a tree with an empty folder `m`. Each `scan` prints its exit code, and whether it wrote. */
function run(script) {
  const { folder, output } = tree({ a: 1, b: 1, c: 1 });
  const scan = `scan() {
    before=$(cat trace.csv* 2>&1 | cksum); code=0
    "$NODE" "$FILETIDE" snapshot "\${TOP:-tree}" -o trace.csv "$@" >/dev/null || code=$?
    [ "$before" = "$(cat trace.csv* | cksum)" ] && echo "$code untouched" || echo "$code"
  }`;
  const env = { ...process.env, NODE: process.execPath, FILETIDE: join(ROOT, 'bin/run.js') };
  const shell = ['-rm', 'sh', '-ec', `${scan}\nmkdir tree/m\n${script}`];
  const { status, stdout, stderr } = spawnSync('unshare', shell, { cwd: folder, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  const deletes = changesIn(output).filter((row) => row.startsWith('delete'));
  return { scans: stdout.trim().split('\n'), stderr, deletes };
}

const MOUNT = 'mount -t tmpfs none tree/m; echo >tree/m/f';

describe.skipIf(!canMount)('a mount', () => {
  test.each([
    ['below the top, over a stray file', `${MOUNT}; scan; umount tree/m; echo >tree/m/stray`],
    ['that was the top', `TOP=tree/m; ${MOUNT}; scan; umount tree/m; touch tree/m`],
    ['above the top', `TOP=tree/m/d; ${MOUNT}; mkdir $TOP; echo >$TOP/f; scan; umount tree/m; mkdir $TOP`],
    ['with its folder', `${MOUNT}; scan; umount tree/m; rmdir tree/m`],
    ['bound from the same device', 'mkdir d; echo >d/f; mount --bind d tree/m; scan; umount tree/m; touch tree/m'],
    [
      'that the last scan did not note, as in an earlier release',
      String.raw`sleep 0.1; ${MOUNT}; scan; sed -i 's/"mounts":.*\]\],//' trace.csv.state; umount tree/m`,
    ],
  ])('%s cannot vanish unnoticed', (_, script) => {
    const { scans, stderr, deletes } = run(`${script}; scan; scan --force`);
    expect(scans).toEqual(['0', '2 untouched', '0']);
    expect(stderr).toMatch(/no longer mounted there, and 1 of its files .* --force/);
    expect(deletes).toHaveLength(1);
  });

  test('is remembered while it is excluded', () => {
    const { scans } = run(`${MOUNT}; scan; umount tree/m; touch tree/m; scan --exclude m; scan`);
    expect(scans).toEqual(['0', '0', '2 untouched']);
  });

  test('may come back with another device number, and lose all its files', () => {
    const { scans, deletes } = run(`${MOUNT}; scan; old=$(stat -c %d tree/m)
      mkdir keep; mount --bind tree/m keep; umount tree/m; mount -t tmpfs none tree/m
      [ $old != $(stat -c %d tree/m) ]; scan`);
    expect(scans).toEqual(['0', '0']);
    expect(deletes).toEqual(['delete m/f 1']);
  });
});
