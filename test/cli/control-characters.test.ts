import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { printable, terminalFilter } from '../../src/support/printable.js';
import { scratchFolder } from '../helpers/cli.js';
import { command } from '../helpers/command.js';

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => String.fromCharCode(from + at));
/** C0 and C1 with DEL; the marks, overrides and isolates of Unicode's annex 9; the line and paragraph separators. */
const UNSAFE = [
  ...[...range(0, 0x1f), ...range(0x7f, 0x9f)],
  ...['\u061c', '\u200e', '\u200f', ...range(0x202a, 0x202e), ...range(0x2066, 0x2069)],
  ...['\u2028', '\u2029'],
];
const NAME = 'a\x1b[2J\x7f\x9b\u202e\u2067\u200f\u2028\t\r\nFORGED';
const TERMINAL = { columns: 400, env: { NO_COLOR: '1' } };

function site() {
  const cwd = scratchFolder();
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  const rows = [0, 1, 2, 3].map((time) => `${time * 3600},"${NAME}${time % 2}",1000,"${NAME}",x\n`);
  write(`${NAME}.csv`, `time,file,size,user,"${NAME}"\n${rows.join('')}`);
  const tiers = [{ name: 'hot', prices: { storagePerGiBMonth: 1 } }];
  write('tiers.json', JSON.stringify({ name: NAME, tiers }));
  write(
    'rules.json',
    JSON.stringify({
      Rules: [{ ID: NAME, Status: 'Enabled', Filter: { Prefix: NAME.toUpperCase() }, Expiration: { Days: 9 } }],
    }),
  );
  write('faulty.json', JSON.stringify({ name: 'x', tiers, [NAME]: 1 }));
  write('sweep.json', JSON.stringify({ traces: [`${NAME}.csv`], policies: ['lru'], capacities: ['50%'] }));
  write(
    'failing.js',
    `export default { name: 'p', description: '', byEvent() { throw new Error(${JSON.stringify(NAME)}); } };`,
  );
  mkdirSync(join(cwd, NAME));
  write(join(NAME, NAME), 'x');
  return cwd;
}

const TRACE = `${NAME}.csv`;

test.each([
  ['analyze', TRACE],
  ['analyze', TRACE, '--json'],
  ['analyze', TRACE, '--csv', '--table', 'users'],
  ['convert', TRACE],
  ['convert', TRACE, '--format', 'jsonl'],
  ['replay', TRACE, '--hierarchy', 'tiers.json'],
  ['replay', TRACE, '--hierarchy', 'rules.json'],
  ['replay', TRACE, '--hierarchy', 'rules.json', '--csv'],
  ['report', TRACE, '--policy', 'lru', '-o', `${NAME}.html`],
  ['replay', TRACE, '--hierarchy', 'faulty.json'],
  ['replay', `${NAME}.absent`],
  ['replay', TRACE, '--policy', NAME],
  ['replay', TRACE, '--capacity', NAME],
  ['analyze', TRACE, '--table', NAME],
  ['analyze', TRACE, `--${NAME}`],
  ['profile', 'check', 'slac-1977', NAME],
  ['plan', TRACE, '--hierarchy', 'rules.json'],
  ['plan', TRACE, '--hierarchy', 'tiers.json', '--access-time', '1h'],
  ['forecast', TRACE, '--years', '1', '--hierarchy', 'tiers.json', '--no-range'],
  ['backtest', TRACE],
  ['fit', TRACE, '-o', `${NAME}.json`],
  ['predict', TRACE, '--each-user'],
  ['replay', TRACE, '--policy', './failing.js'],
  ['sweep', 'sweep.json'],
  ['snapshot', NAME],
  ['drive', TRACE, '--dir', `${NAME}.driven`],
  ['profile', 'init', '--bytes', '1TB', '-o', `${NAME}.yaml`],
  [NAME],
])('a terminal is shown a name, and is not ruled by it: %j', async (...args) => {
  const { stdout, stderr } = await command(args, { cwd: site(), ...TERMINAL });
  const shown = stdout + stderr;
  expect(shown).toMatch(/a\\(x|u00)1b\[2J/i);
  expect(UNSAFE.filter((one) => one !== '\n' && shown.includes(one))).toEqual([]);
  expect(shown).not.toMatch(/^\s*FORGED/m);
});

test('a pipe gets names exactly, and JSON on a terminal still means the same', async () => {
  const cwd = site();
  const piped = await command(['analyze', TRACE, '--json'], { cwd });
  expect(JSON.parse(piped.stdout).users.topUsers[0].user).toBe(NAME);
  expect(piped.stdout).toContain('\u202e');
  const shown = await command(['analyze', TRACE, '--json'], { cwd, ...TERMINAL });
  expect(JSON.parse(shown.stdout)).toEqual(JSON.parse(piped.stdout));
  for (const args of [
    ['convert', TRACE],
    ['analyze', TRACE, '--csv', '--table', 'users'],
  ])
    expect((await command(args, { cwd })).stdout).toContain(`"${NAME}"`);
});

test('an error of several lines keeps them', async () => {
  const { stderr } = await command(['replay', TRACE, '--hierarchy', 'faulty.json'], { cwd: site() });
  expect(stderr).toMatch(/^filetide: faulty.json has a fault:\n {2}\S.*\n$/m);
});

test('exactly these characters are escaped, so joiners and all scripts stay', () => {
  expect(range(0, 0xffff).filter((one) => printable(one) !== one)).toEqual(UNSAFE.toSorted());
});

test('a character or a cell that is split between two writes is escaped all the same', () => {
  const shown = terminalFilter(true);
  const bytes = [...Buffer.from('é,"a""\n\u202e"\nb\n')];
  expect(bytes.map((byte) => shown(Uint8Array.of(byte))).join('')).toBe('é,"a""\\u000a\\u202e"\nb\n');
});
