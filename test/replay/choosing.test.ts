import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prefetchWith } from '../../src/replay/prefetch-with.js';
import { replay } from '../../src/replay/replay.js';
import { InputError } from '../../src/support/errors.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { ROOT, scratchFolder } from '../helpers/cli.js';
import { command, commandJson } from '../helpers/command.js';
import { DAY, forRandomTraces, reads } from './random-traces.js';

const trace = traceFromEvents(reads('ABCABC', {}, DAY));

async function refusal(options) {
  const error = await replay(trace, { policies: ['lru'], capacities: [2], ...options }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

test.each([
  [{ policies: ['lru,arc'], step: 'day' }, 'arc cannot replay by day'],
  [{ policies: ['seive'] }, 'Did you mean "sieve"?'],
  [{ policies: ['lru:residence=3d'] }, 'Did you mean "residency"?'],
  [{ policies: ['running-average:k=2'] }, 'from 0 to 1'],
  [{ policies: ['threshold:days=1:idle=1h'] }, 'The policy threshold:days=1:idle=1h failed: Give days or idle'],
  [{ policies: ['hmax:recall=0'] }, 'both 0'],
  [{ policies: ['lru,threshold'], nightly: 0.5 }, 'threshold has no disk of fixed size, so it cannot take --nightly'],
  [{ highWatermark: 0.9, step: 'day' }, '--high-watermark needs --step event'],
  [{ highWatermark: 0.5, lowWatermark: 0.9 }, '--low-watermark is above'],
  [{ highWatermark: 90 }, 'give 0% to 100%'],
  [{ prefetch: prefetchWith('last'), step: 'day' }, '--prefetch needs --step event'],
  [{ drives: 2 }, 'needs a "volume" column'],
  [{ weekdays: true }, '--weekdays needs --step day'],
  [{ warmup: -1 }, 'give seconds from 0'],
  [{ capacities: ['10%', 'big'] }, '"big" is not a size'],
])('refuses %j', async (options, message) => {
  expect(await refusal(options)).toContain(message);
});

const METHODS = 'insert() {}, hit() {}, remove() {}';

test.each([
  ['export default {', {}, 'cannot be loaded'],
  ['export const byDay = 1', {}, 'is not a policy'],
  ['export default { byEvent: () => ({ insert() {} }) }', {}, 'lacks hit, evict, remove'],
  [`export default { byEvent: () => ({ ${METHODS}, evict() { throw new Error('boom') } }) }`, {}, 'failed: boom'],
  [`export default { byEvent: () => ({ ${METHODS}, evict: () => 1 }) }`, {}, 'At event 5 evict() gave 1'],
  [`export default { byEvent: () => ({ ${METHODS}, evict() {} }) }`, { minResidency: 1 }, 'gave undefined'],
  ['export default { byDay: () => ({ measure() {} }) }', { step: 'day' }, 'measure() gave no number'],
  ['export default { holdTime: () => () => NaN }', {}, 'must be at least 0'],
])('names the file of the faulty policy %s', async (source, options, message) => {
  const path = join(scratchFolder(), 'mine.mjs');
  writeFileSync(path, source);
  const refused = await refusal({ policies: [`lru,${path}`], ...options });
  expect(refused).toContain(path);
  expect(refused).toContain(message);
});

test('the example policy with a window of one file is lru', async () =>
  forRandomTraces(async ({ replayed }) => {
    const policy = `${join(ROOT, 'examples/lru-2.js')}:window=1`;
    const expected = (await replayed({ policies: ['lru'] })).map((result) => ({ ...result, policy }));
    expect(await replayed({ policies: [policy] })).toEqual(expected);
  }, 20));

test('look-ahead, percentages and curves are the same from a pipe as from a file', async () => {
  const input = `time,file,size\n${[...'ABCBADCABDBA'].map((file, time) => `${time},${file},${file.charCodeAt(0)}\n`).join('')}`;
  const path = join(scratchFolder(), 'renamed.dat');
  writeFileSync(path, input);
  const flags = ['--policy', 'min,gopt,./examples/lru-2.js'];
  const piped = await commandJson(['replay', '-', ...flags], { input, cwd: ROOT });
  expect(piped).toEqual(await commandJson(['replay', path, ...flags], { cwd: ROOT }));
  expect(piped.results[0]).toMatchObject({ policy: 'min', readsFuture: true });
});

test('the list gives parameters, sources and who reads the future', async () => {
  const { stdout } = await command(['replay', '--list-policies']);
  expect(stdout).toContain('min-size, gopt (reads the future): by event or day; Stritter 1977');
  expect(stdout).toMatch(/k=0\.5 +The weight/);
});
