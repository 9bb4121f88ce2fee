import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../helpers/cli.js';
import { command, commandJson } from '../../helpers/command.js';

const input = 'time,file,size\n0,a,10\n86400,b,10\n172800,a,10\n259200,a,10\n';

test('a shipped hierarchy can be listed, printed, edited and compared with its original', async () => {
  const { hierarchies } = await commandJson(['replay', '--list-hierarchies']);
  expect(hierarchies.map(({ name }) => name)).toContain('disk-tape');
  const cwd = scratchFolder();
  const shown = await command(['replay', '--show-hierarchy', 'disk-tape', '--hierarchy-set', 'tiers.tape.latency=1s']);
  writeFileSync(join(cwd, 'mine.json'), shown.stdout);
  const { results } = await commandJson(['replay', '-', '--hierarchy', 'disk-tape,mine.json'], { input, cwd });
  expect(results.map(({ hierarchy, misses, accessTime }) => [hierarchy, misses, accessTime.max])).toEqual([
    ['disk-tape', 3, 200],
    ['mine.json', 3, 1],
  ]);
});

test('the table labels a policy that reads the future, and CSV has a column for each figure', async () => {
  const args = ['replay', '-', '--hierarchy', 'disk-tape', '--policy', 'min'];
  expect((await command(args, { input })).stdout).toMatch(/disk-tape +min \(reads the future\)[\s\S]*Cost in USD/);
  const [header, row] = (await command([...args, '--csv'], { input })).stdout.split('\n');
  const cell = (name) => row.split(',')[header.split(',').indexOf(name)];
  expect(['readsFuture', 'tiers.tape.recalls', 'accessTime.max'].map(cell)).toEqual(['true', '3', '200']);
});

test.each([
  ['- --hierarchy disk-tape --step day', '--step day does not combine with --hierarchy'],
  ['- --hierarchy disk-tape --weekdays', '--weekdays does not combine with --hierarchy'],
  ['- --hierarchy disk-tape --engine cat', '--engine does not combine with --hierarchy'],
  ['- --hierarchy disk-tape --set tiers.tape.latency=1s', 'write --hierarchy-set'],
  ['- --hierarchy-set currency=EUR', '--hierarchy-set needs --hierarchy'],
  ['- --engine cat --capacity 1 --step day', '--step day does not combine with --engine'],
  ['- --engine-timeout 1s', '--engine-timeout needs --engine'],
  ['--list-hierarchies --capacity 1', '--capacity does not combine with --list-hierarchies'],
])('replay %s is refused by name', async (args, message) => {
  const { status, stdout, stderr } = await command(['replay', ...args.split(' ')], { input });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain(message);
});

test('the answer says which idle limit is the cheapest, and which the fastest', async () => {
  const input = 'time,op,file,size\n0,create,a,1000000000000\n4000000,read,a,1000000000000\n';
  const args = ['replay', '-', '--hierarchy', 'disk-tape', '--policy', 'threshold:days=30,threshold:days=90'];
  expect((await command(args, { input })).stdout).toMatch(
    /cheapest is disk-tape with threshold:days=30, .*\nThe fastest is disk-tape with threshold:days=90, /,
  );
});
