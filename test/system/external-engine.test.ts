import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { replayEngine } from '../../src/replay/external/replay-engine.js';
import { replay } from '../../src/replay/replay.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { ROOT, scratchFolder } from '../helpers/cli.js';
import { commandJson } from '../helpers/command.js';
import { countsOf, reads, traces } from '../replay/tiers/random-traces.js';

const node = (path) => `"${process.execPath}" "${path}"`;
const EXAMPLE = node(join(ROOT, 'examples/lru-engine.js'));

/** A command that runs `source`. */
function program(source) {
  const path = join(scratchFolder(), 'engine.cjs');
  writeFileSync(path, source);
  return node(path);
}

/** An engine that gives these answers, one to an event, and then runs `afterwards` at the next event. */
function answering(answers, afterwards = '') {
  return program(`
    const answers = ${JSON.stringify(answers)};
    require('readline').createInterface({ input: process.stdin }).on('line', (line) => {
      if (line.startsWith('filetide')) return;
      if (answers.length > 0) console.log(answers.shift());
      else { ${afterwards} }
    });`);
}

const run = (command, events = reads('aba'), options = {}) =>
  replayEngine(traceFromEvents(events, 16), { engines: [command], capacities: [2], ...options });

test('the JavaScript example counts as the built-in lru does', async () =>
  fc.assert(
    fc.asyncProperty(traces(), fc.nat(30), fc.nat(20), async (events, capacity, warmup) => {
      const options = { capacities: [capacity], warmup };
      const [builtIn] = await replay(traceFromEvents(events), { policies: ['lru'], ...options });
      expect(countsOf((await run(EXAMPLE, events, options))[0])).toEqual(countsOf(builtIn));
    }),
    { seed: 5, numRuns: 15 },
  ));

test('the command compares an engine with a policy at several capacities', async () => {
  const args = ['--profile', 'slac-1977', '--days', '10', '--capacity', '10%,40%', '--policy', 'lru'];
  const { results } = await commandJson(['replay', ...args, '--engine', EXAMPLE]);
  expect(results.map(({ policy }) => policy)).toEqual([EXAMPLE, EXAMPLE, 'lru', 'lru']);
  expect(results.slice(0, 2).map(countsOf)).toEqual(results.slice(2).map(countsOf));
  expect(results[0].misses).toBeGreaterThan(results[1].misses);
});

test('the lines are as documented', async () => {
  const copy = join(scratchFolder(), 'lines');
  const command = program(`
    require('fs').writeFileSync(${JSON.stringify(copy)}, require('fs').readFileSync(0));
    process.stdout.write('ok\\r\\nok\\nmiss  0 \\nok 1\\nok');`);
  const events = [
    { time: 50, op: 'present', file: 'a b%\n', size: 1, seen: 40 },
    { time: 50, op: 'present', file: 'é', size: 1, seen: 30 },
    { time: 50.25, op: 'write', file: '18446744073709551615', size: 1 },
    { time: 60, op: 'create', file: 7, size: 1 },
    { time: 61, op: 'delete', file: 7 },
  ];
  expect((await run(command, events))[0]).toMatchObject({ misses: 1, bytesMigrated: 2, bytesWrittenBack: 2 });
  expect(readFileSync(copy, 'utf8').split('\n')).toEqual([
    'filetide 1 2',
    'present 30 1 1 %C3%A9',
    'present 40 0 1 a%20b%25%0A',
    'write 50.25 2 1 18446744073709551615',
    'create 60 3 1 7',
    'delete 61 3 0 7',
    '',
  ]);
});

test.each([
  [['miss', 'hit'], /event 2 \("read \d+ 1 1 b"\) with "hit", but file 1 is not on its disk/],
  [['miss', 'miss', 'miss'], /event 3 .* file 0 is on its disk/],
  [['miss 1'], /event 1 .* file 1 is not on its disk, so it cannot leave/],
  [['miss', 'miss 0 0'], /event 2 .* cannot leave/],
  [['ok'], /event 1 .* needs "hit" or "miss"/],
  [['missed'], /event 1 .* an answer is hit, miss or ok/],
  [['miss a'], /event 1 .* an answer is hit, miss or ok/],
  [[''], /event 1 .* an answer is hit, miss or ok/],
  [['miss', 'miss', 'hit\nhit'], /"hit" with no event left/],
  [['miss'], /exited with status 0 before answering event 2/],
])('the answers %j are refused', async (answers, message) => {
  await expect(run(answering(answers))).rejects.toThrow(message);
});

test('a disk over its capacity is refused', async () => {
  await expect(run(answering(['miss', 'miss', 'miss']), reads('abc'))).rejects.toThrow(
    /event 3 .* 3 bytes on a disk of 2/,
  );
});

test('a crash names the event, and a failure after the last answer is still a failure', async () => {
  await expect(run(answering(['miss'], 'process.exit(3)'))).rejects.toThrow(/status 3 before answering event 2/);
  await expect(run('no-such-engine 2>/dev/null')).rejects.toThrow(/no such command.* event 1/);
  await expect(run(`${EXAMPLE}; exit 4`)).rejects.toThrow(/status 4 after its last answer/);
});

test('a hang names the event', async () => {
  await expect(run('echo miss; sleep 600', undefined, { timeout: 1 })).rejects.toThrow(/no answer to event 2 .* 1 s/);
});

test.each([
  ['reads nothing', 'sleep 600'],
  ['reads all and answers nothing', 'cat >/dev/null'],
])('an endless trace is held back by an engine that %s', async (_, command) => {
  const block = traceFromEvents(reads(Array(10_000).fill('a')));
  let events = 0;
  const endless = {
    ...block,
    async *batches() {
      for await (const batch of block.batches()) for (; ; events += batch.length) yield batch;
    },
  };
  await expect(replayEngine(endless, { engines: [command], capacities: [1], timeout: 0.3 })).rejects.toThrow(
    /event 1 /,
  );
  expect(events).toBeLessThan(200_000);
});
