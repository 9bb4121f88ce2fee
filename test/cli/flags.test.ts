import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { HIERARCHY_OPTIONS, REPLAY_OPTIONS } from '../../src/library/options/replaying.js';
import { flagOf } from '../../src/library/options/table.js';
import { HIERARCHY_PLAN_OPTIONS, PLAN_OPTIONS } from '../../src/library/plan.js';
import { ENGINE_OPTIONS } from '../../src/library/replay.js';
import { ROOT } from '../helpers/cli.js';
import { command } from '../helpers/command.js';

const VALUES = { step: 'day', find: 'capacity', hierarchySet: 'a=b' };
const REPLAY = { ...REPLAY_OPTIONS, ...HIERARCHY_OPTIONS, ...ENGINE_OPTIONS };
const PLAN = { ...PLAN_OPTIONS, ...HIERARCHY_PLAN_OPTIONS };
/** These choose another function, add to what is replayed, or change no figure. */
const NEVER_IGNORED = ['hierarchy', 'engine', 'policy', 'seed', 'range'];

test.each([
  ['replay', REPLAY, REPLAY_OPTIONS],
  ['replay --hierarchy disk-tape', REPLAY, HIERARCHY_OPTIONS],
  ['replay --engine cat', REPLAY, ENGINE_OPTIONS],
  ['plan', PLAN, PLAN_OPTIONS],
  ['plan --hierarchy disk-tape', PLAN, HIERARCHY_PLAN_OPTIONS],
])('%s refuses each flag that the function which it calls does not take', async (line, all, taken) => {
  const others = Object.keys(all).filter((name) => !(name in taken) && !NEVER_IGNORED.includes(name));
  expect(others.length).toBeGreaterThan(1);
  for (const name of others) {
    const flag = [flagOf(name), ...(all[name].isSwitch ? [] : [VALUES[name] ?? '0'])];
    const { status, stderr } = await command([...line.split(' '), 'absent.csv', ...flag]);
    expect(status).toBe(2);
    expect(stderr).toMatch(new RegExp(`${flag[0]}( day)? (needs|does not combine|unless)`));
  }
});

test('a wrong value is named by its flag, before any input is opened', async () => {
  expect((await command(['replay', 'absent.csv', '--min-residency', 'long'])).stderr).toMatch(
    /^filetide: --min-residency: /,
  );
});

test('commands do their work through the library', () => {
  const folder = join(ROOT, 'src/commands');
  const files = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith('.ts'));
  const imports = files.flatMap((path) =>
    readFileSync(join(folder, path), 'utf8').match(/(?<=\.\.\/)\w[^']+(?=\.js')/g),
  );
  // Two lists to print, and a thread that is started early.
  expect(imports.filter((path) => !/^(cli|library|report|support)\//.test(path)).sort()).toEqual([
    'model/generator-thread',
    'trace/readers/descriptions/catalogue',
    'verify/measures/index',
  ]);
});
