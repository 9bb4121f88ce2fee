import { expect, test } from 'vitest';
import { command } from '../helpers/command.js';
import { folderWith, TRACE } from '../sweep/folders.js';

const FILES = {
  't.csv': TRACE,
  'site.json': '{\n"extends": "textbook"\n}',
  'totals.csv': 'date,used\n2024-01,310TB\n2025-01,405TB\n',
  'tiers.yaml': 'tiers:\n  - name: disk\n',
};

test.each([
  ['replay slac-1977', 'Write --profile slac-1977'],
  ['plan slac-1977 --users 3x --miss-ratio 5%', 'Write --profile slac-1977'],
  ['analyze slac', 'write --profile slac-1977'],
  ['replay site.json', 'Write --profile site.json'],
  ['replay t.csv disk-tape', 'Write --hierarchy disk-tape'],
  ['replay t.csv tiers.yaml', 'Write --hierarchy tiers.yaml'],
  ['replay t.csv lru', 'Write --policy lru'],
  ['replay grid.json', 'filetide sweep grid.json'],
  ['analyze t.csv --users 3x', '"filetide fit t.csv -o site.json"'],
  ['generate t.csv', '"filetide fit t.csv -o site.json"'],
  ['generate', 'generate needs PROFILE. A workload: a name from "filetide profile list"'],
  [
    'generate --profile slac-1977',
    'generate has no flag --profile. Name the profile right after "filetide generate".\n',
  ],
  ['snapshot . --profile x', /no flag --profile\. It is a flag of [^.]* and others\./],
  ['sweep examples/sweep.yaml', /comes with filetide\. Copy the folder \/.*examples here/],
  ['replay t.csv --policy ./examples/lru-2.js', 'comes with filetide'],
  ['replay examples/mine.csv', /no such file or folder\.\n$/],
  ['forecast totals.csv', /write --history totals\.csv\..*no column is named "file"/s],
  ['replay t.csv --polcy lru', 'Did you mean "--policy"?'],
  ['replay t.csv --cache-size 1GB', 'Did you mean "--capacity"?'],
  ['replay t.csv --watermark 90%', 'Did you mean "--high-watermark" or "--low-watermark"?'],
  ['replay t.csv --miss-ratio 5%', /It is a flag of .*plan/],
  ['replay t.csv --step dya', 'Did you mean "day"?'],
  ['replay t.csv --prefetch-depth 2', '--prefetch-depth needs --prefetch.'],
  ['replay t.csv --json --csv', /--(json|csv) does not combine with --(?!\1)/],
  ['drive t.csv', '--dir is needed. Where to make'],
])('%s suggests the next step', async (line, advice) => {
  const { status, stderr } = await command(line.split(' '), { cwd: folderWith({ policies: ['lru'] }, FILES) });
  expect(status).toBe(2);
  expect(stderr).toMatch(advice);
});

test('a flag that is like no other does not get a list of them all', async () => {
  const { stderr } = await command(['plan', '--zzzzzz']);
  expect(stderr).toBe('filetide: plan has no flag --zzzzzz.\nSee "filetide plan --help".\n');
});

test('what profile init writes is not read as a table', async () => {
  const cwd = folderWith({}, {});
  await command('profile init --files 20K --bytes 100TB --growth 30% -o facts.yaml'.split(' '), { cwd });
  const { stderr } = await command(['plan', 'facts.yaml', '--traffic', '1GB'], { cwd });
  expect(stderr).toBe('filetide: facts.yaml is a profile, not a trace. Write --profile facts.yaml\n');
});
