import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../../../helpers/cli.js';
import { command, commandJson } from '../../../helpers/command.js';

const RULES = join(ROOT, 'examples/lifecycle.json');
const input =
  'time,op,file,size\n0,create,long-lived/a,1000000000\n0,create,other,1\n864000,read,long-lived/a,1000000000\n';

test('the table lists each rule, and JSON names what was left out', async () => {
  const { stdout } = await command(['replay', '-', '--hierarchy', RULES], { input });
  expect(stdout).toMatch(/projects +long-lived\/\* +1\n.*\(no rule\) +1\n/s);
  expect(stdout).not.toContain('one-zone-ia');
  const { results, cautions } = await commandJson(['replay', '-', '--hierarchy', RULES], { input });
  expect(results[0].lifecycle.notModelled).toEqual([expect.stringContaining('AbortIncompleteMultipartUpload')]);
  expect(cautions.map(({ code }) => code)).toEqual([
    'unmatched-rule',
    'short-trace',
    'unmodelled-rule',
    'example-prices',
  ]);
});

test('--rules-out writes a file, or standard output with nothing else on it', async () => {
  const path = join(scratchFolder(), 'cheaper.json');
  const plan = (to) => command(['plan', '-', '--hierarchy', RULES, '--rules-out', to], { input });
  expect((await plan(path)).stdout).toMatch(/Rules for lifecycle:\n {2}projects: .*\n {2}shared: not searched/);
  expect((await plan('-')).stdout).toBe(readFileSync(path, 'utf8'));
});

test('a listing alone gets the files of each rule, and no bill of nothing', async () => {
  const listing = 'time,op,file,size,born\n90000000,present,long-lived/a,1000000000,0\n';
  const { stdout } = await command(['replay', '-', '--hierarchy', RULES], { input: listing });
  expect(stdout).toMatch(/The trace has no reads.*projects +long-lived\/\* +1\n/s);
  expect(stdout).not.toMatch(/0 USD|spans 0 s/);
});
