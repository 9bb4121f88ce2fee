import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { drive, snapshot, traceFromEvents } from '../../src/index.js';
import { tree } from '../snapshot/trees.js';

const CREATE = { time: 0, op: 'create', file: 'a', size: 5000 };
const READ = { time: 1, op: 'read', file: 'a', size: 5000 };

test.each([
  [[CREATE, READ], true, ['page-cache']],
  [[CREATE], false, ['page-cache']],
  [[CREATE], true, []],
])('drive says when its figures may be those of the cache (%#)', async (events, fsync, expected) => {
  const codes = [];
  const options = { dir: tree({}).root, concurrency: 1, fsync, onCaution: ({ code }) => codes.push(code) };
  const { mayBeCached } = await drive(traceFromEvents(events), options);
  expect([mayBeCached, codes]).toEqual([expected.length > 0, expected]);
});

test('an aborted drive stops in the middle of a wait, and frees its folder', async () => {
  const { root } = tree({});
  const stop = new AbortController();
  const onProgress = (phase) => phase === 'Playing' && setTimeout(() => stop.abort(new Error('enough')), 50);
  const trace = traceFromEvents([CREATE, { ...READ, time: 1e6 }]);
  await expect(drive(trace, root, { concurrency: 1, speed: 1, signal: stop.signal, onProgress })).rejects.toThrow(
    'enough',
  );
  expect(readdirSync(root).filter((name) => name !== 'a')).toEqual(['.filetide-drive']);
});

test('an aborted snapshot leaves the trace as it was', async () => {
  const { folder, root, output } = tree(Object.fromEntries(Array.from({ length: 200 }, (_, name) => [name, 1])));
  await snapshot(root, { output });
  const before = readFileSync(output, 'utf8');
  writeFileSync(join(root, '0'), 'longer');
  const stop = new AbortController();
  let scanned = 0;
  const onProgress = (_, done) => {
    scanned = done;
    if (done > 0) stop.abort(new Error('enough'));
  };
  await expect(snapshot(root, { output, signal: stop.signal, onProgress })).rejects.toThrow('enough');
  expect(scanned).toBeLessThan(200);
  expect(readdirSync(folder).sort()).toEqual(['trace.csv', 'trace.csv.state', 'tree']);
  expect(readFileSync(output, 'utf8')).toBe(before);
  expect((await snapshot(root, { output })).events.write).toBe(1);
});

test('a wrong option is named', async () => {
  await expect(drive(traceFromEvents([READ]), {})).rejects.toThrow(/^dir: found missing/);
  await expect(snapshot('.', { exclude: 3 })).rejects.toThrow(/^exclude: found 3/);
});
