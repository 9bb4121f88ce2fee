import { closeSync, openSync, readdirSync, readFileSync, symlinkSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { snapshot } from '../../src/index.js';
import { writeOutput } from '../../src/support/output-file.js';
import { noteInputs, withGuard } from '../../src/support/output-guard.js';
import { scratchFolder } from '../helpers/cli.js';
import { tree } from '../snapshot/trees.js';

function opened(flags) {
  const folder = scratchFolder();
  const log = join(folder, 'log');
  writeFileSync(log, 'old\n');
  const descriptor = openSync(log, flags);
  onTestFinished(() => closeSync(descriptor));
  return { folder, log, descriptor, path: `/dev/fd/${descriptor}`, text: () => readFileSync(log, 'utf8') };
}
const writeNew = (path, inputs = []) =>
  withGuard(() => {
    noteInputs(inputs);
    return writeOutput(path, 'trace', (write) => write('new\n'));
  });

test('a descriptor is written at its own offset, also through links, and stays open', async () => {
  const { folder, descriptor, path, text } = opened('w');
  symlinkSync(path, join(folder, 'first'));
  symlinkSync('first', join(folder, 'second'));
  writeSync(descriptor, 'before\n');
  await writeNew(join(folder, 'second'));
  writeSync(descriptor, 'after\n');
  expect(text()).toBe('before\nnew\nafter\n');
});

test.runIf(process.platform === 'linux').each(['self', 'thread-self', process.pid])(
  '/proc/%s/fd is appended to',
  async (owner) => {
    const { descriptor, text } = opened('a');
    await writeNew(`/proc/${owner}/fd/${descriptor}`);
    expect(text()).toBe('old\nnew\n');
  },
);

test('a descriptor of an input, or one that is open for reading, is refused', async () => {
  const [appending, reading] = [opened('a'), opened('r')];
  await expect(writeNew(appending.path, [appending.log])).rejects.toThrow('is also an input');
  await expect(writeNew(reading.path)).rejects.toThrow('it is not open for');
  expect([appending.text(), reading.text()]).toEqual(['old\n', 'old\n']);
});

test('a snapshot to a descriptor is one scan, without a state', async () => {
  const { folder, path, text } = opened('a');
  await snapshot(tree({ a: 3 }).root, { output: path });
  expect(text()).toMatch(/^old\ntime,op,.*\n[\d.]+,present,a,3,.*\n$/);
  expect(readdirSync(folder)).toEqual(['log']);
});

test("a signal that the program handles is the program's alone, and the file is finished", async () => {
  const path = join(scratchFolder(), 'out');
  const before = process.listenerCount('SIGHUP');
  const heard = new Promise((resolve) => process.once('SIGHUP', () => resolve(process.listenerCount('SIGHUP'))));
  await writeOutput(path, 'trace', async (write) => {
    process.kill(process.pid, 'SIGHUP');
    expect(await heard).toBe(before);
    await write('whole');
  });
  expect([readFileSync(path, 'utf8'), process.listenerCount('SIGHUP')]).toEqual(['whole', before]);
});
