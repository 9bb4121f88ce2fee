import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filetide, filetideJson } from '../helpers/cli.js';
import { TYPED_POLICY } from '../replay/typed-policy.js';
import { folderWith, TRACE } from '../sweep/folders.js';

test('a policy in TypeScript runs with its imports on other threads', () => {
  const grid = { traces: ['t.csv'], policies: ['./mine.ts', 'lru', 'fifo'], capacities: [2] };
  const cwd = folderWith(grid, { ...TYPED_POLICY, 't.csv': TRACE });
  const { results } = filetideJson(['sweep', 'grid.json'], { cwd, env: { FILETIDE_THREADS: '2' } });
  // Of a b a c a, with room for two, lru keeps a throughout and fifo loses it once.
  expect(results.map(({ missRatio }) => missRatio)).toEqual([0.6, 0.6, 0.8]);
});

test('a fault in its syntax is given with the file and the line', () => {
  const cwd = folderWith({}, { 'mine.ts': 'const a = 1;\nconst b: = 2;\n', 't.csv': TRACE });
  const { status, stderr } = filetide(['replay', 't.csv', '--policy', './mine.ts'], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^filetide: The policy \.\/mine\.ts cannot be loaded: .*mine\.ts: .*\(2:\d+\)\n$/);
});

test("a sweep's saved cells do not outlive an edit of what the policy imports", () => {
  const cwd = folderWith(
    { traces: ['t.csv'], policies: ['./mine.ts'], capacities: [2] },
    { ...TYPED_POLICY, 't.csv': TRACE },
  );
  const missRatio = () => filetideJson(['sweep', 'grid.json'], { cwd }).results[0].missRatio;
  expect(missRatio()).toBe(0.6);
  // Taking the newest file loses a just before its last read.
  writeFileSync(join(cwd, 'first.ts'), 'export const first = <T,>(items: Iterable<T>) => [...items].at(-1);');
  expect(missRatio()).toBe(0.8);
});

test.each(['{ "type": "commonjs" }', '{}'])('a policy in JavaScript runs beside the package.json %s', (manifest) => {
  const cwd = folderWith(
    {},
    {
      'package.json': manifest,
      'mine.js': `import { byEvent } from './fifo.js';\nexport default { byEvent };`,
      'fifo.js': `import first from './first.js';
        export function byEvent() {
          const files = new Set();
          const evict = (file = first(files)) => files.delete(file) && file;
          return { insert: (file) => files.add(file), hit() {}, remove: evict, evict: () => evict() };
        }`,
      'first.js': 'module.exports = ([item]) => item;',
      't.csv': TRACE,
    },
  );
  const { stdout, stderr } = filetide(['replay', 't.csv', '--policy', './mine.js', '--capacity', '2', '--json'], {
    cwd,
  });
  expect([stderr, JSON.parse(stdout).results[0].missRatio]).toEqual(['', 0.8]);
});
