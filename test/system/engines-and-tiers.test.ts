import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filetideJson, ROOT } from '../helpers/cli.js';
import { realTrace } from '../helpers/real-traces.js';
import { countsOf } from '../replay/tiers/random-traces.js';

const ENGINES = [
  `"${process.execPath}" "${join(ROOT, 'examples/lru-engine.js')}"`,
  `python3 "${join(ROOT, 'examples/lru-engine.py')}"`,
];

describe.each([
  ['slac-1977', () => ['--profile', 'slac-1977', '--days', '20']],
  ['the NASA log', () => [realTrace('nasa-1995-reads.csv')]],
  ['CloudPhysics', () => [realTrace('cloudphysics.oracleGeneral.zst')]],
])('on %s', (_, trace) => {
  const resultsOf = (command, ...args) => filetideJson([command, ...trace(), ...args]).results;
  const sizes = ['--capacity', '0.1%,20%'];

  test('both example engines, and a disk with tape, count as the built-in lru does', () => {
    const builtIn = resultsOf('replay', ...sizes).map(countsOf);
    for (const engine of ENGINES)
      expect(resultsOf('replay', ...sizes, '--engine', engine).map(countsOf)).toEqual(builtIn);
    expect(resultsOf('replay', ...sizes, '--hierarchy', 'disk-tape').map(countsOf)).toEqual(builtIn);
  });

  test('the disk that plan finds meets its target in a replay', () => {
    const [roomy] = resultsOf('replay', '--capacity', '100%');
    const target = roomy.missRatio + 0.1;
    for (const { policy, capacity } of resultsOf('plan', '--miss-ratio', String(target))) {
      const [result] = resultsOf('replay', '--policy', policy, '--capacity', String(capacity));
      expect(result.missRatio).toBeLessThanOrEqual(target);
      expect(capacity).toBeLessThan(roomy.capacity);
    }
  });
});
