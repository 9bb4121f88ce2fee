import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as filetide from '../../src/index.js';
import { ROOT, scratchFolder } from '../helpers/cli.js';

const { generate, InputError, loadProfile, plan, predict, readTrace, replay, replayHierarchy, traceFromEvents } =
  filetide;
const library = { ...filetide };
const events = Array.from({ length: 400 }, (_, index) => ({
  time: index * 3600,
  file: (index * index) % 37,
  size: 10,
  user: index % 4,
}));
const trace = traceFromEvents(events);

/** The warnings about options from now to the end of the test. */
function collectWarnings() {
  const messages = [];
  const { emitWarning } = process;
  process.emitWarning = (message) => messages.push(message);
  onTestFinished(() => Object.assign(process, { emitWarning }));
  return messages;
}

test("the flags' spellings give what the older ones do", async () => {
  const asFlags = {
    policy: 'fifo,min',
    capacity: '20%,50%',
    warmup: '1d',
    highWatermark: '90%',
    prefetch: 'last',
    prefetchDepth: 2,
  };
  const asBefore = {
    policies: ['fifo', 'min'],
    capacities: ['20%', '50%'],
    warmup: 86_400,
    highWatermark: 0.9,
    prefetch: filetide.prefetchWith('last', { depth: 2 }),
  };
  const results = await replay(trace, asFlags);
  expect(results.map(({ policy, capacity }) => `${policy} ${capacity}`)).toEqual([
    'fifo 38',
    'fifo 95',
    'min 38',
    'min 95',
  ]);
  expect(results).toEqual(await replay(trace, asBefore));
  expect(await plan(trace, { policy: 'lru', missRatio: '20%,30%' })).toEqual(
    await plan(trace, { policies: ['lru'], targets: [{ missRatio: 0.2 }, { missRatio: 0.3 }] }),
  );
  expect(await replayHierarchy(trace, { hierarchy: 'disk-tape', hierarchySet: 'tiers.tape.latency=9s' })).toEqual(
    await replayHierarchy(trace, { hierarchies: ['disk-tape'], set: { 'tiers.tape.latency': '9s' } }),
  );
});

test.each([
  ['warmup', () => replay(trace, { warmup: -1 })],
  ['warmup', () => predict(trace, { warmup: Number.NaN })],
  ['warmup', () => replayHierarchy(trace, { hierarchy: 'disk-tape', warmup: -1 })],
  ['warmup', () => filetide.replicate(trace, { sites: 2, warmup: 'soon' })],
  ['capacity', () => replay(trace, { capacity: -5 })],
  ['policies', () => replay(trace, { policies: [42] })],
  ['weekdays', () => replay(trace, { step: 'day', weekdays: 'yes' })],
  ['missRatio', () => plan(trace, { missRatio: 5 })],
  ['miss ratio', () => plan(trace, { targets: [{ missRatio: 'low' }] })],
  ['signal', () => filetide.analyze(trace, { signal: true })],
  ['onProgress', () => filetide.fit(trace, { onProgress: 'yes' })],
  ['seeds', async () => filetide.verify(await loadProfile('textbook'), { seeds: 0 })],
  ['users', () => loadProfile('textbook', { users: 1.5 })],
  ['days', async () => generate({ ...(await loadProfile('textbook')), days: -1 })],
  ['profile', async () => generate('textbook')],
  ['not awaited', () => replay(Promise.resolve(trace))],
  ['timeUnit', () => readTrace('a.csv', { timeUnit: 'years' })],
  ['engines', () => filetide.replayEngine(trace, { capacity: 1 })],
  ['file', async () => traceFromEvents([{ time: 1 }])],
  ['seen', async () => traceFromEvents([{ time: 1, op: 'present', file: 'a', seen: 'today' }])],
])('a wrong %s throws an InputError that names it: %#', async (name, call) => {
  const error = await call().catch((caught) => caught);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(name);
});

test('an unknown option gets one warning with the nearest name, and no error', async () => {
  const warnings = collectWarnings();
  const options = { capacity: 50, warmUp: 3600 };
  expect(await replay(trace, options)).toEqual(await replay(trace, { capacity: 50 }));
  await replay(trace, options);
  expect(warnings).toEqual(['replay has no option "warmUp", and ignores it. The nearest is "warmup".']);
});

test("a plain disk's options that no tier can take are ignored with a warning", async () => {
  const warnings = collectWarnings();
  const hierarchies = ['s3-lifecycle'];
  expect(await replayHierarchy(trace, { hierarchies, nightly: 0.5, drives: 2 })).toEqual(
    await replayHierarchy(trace, { hierarchies }),
  );
  expect(warnings).toEqual([expect.stringContaining('"nightly"'), expect.stringContaining('"drives"')]);
});

test('every flag of a command is an option of one of the functions that it stands for', async () => {
  const { commands } = JSON.parse(readFileSync(join(ROOT, 'oclif.manifest.json'), 'utf8'));
  const aboutOutput = /^(all|json|csv|output|report|table|profile|perSite|list.*|show.*)$/;
  const otherwiseGiven = ['plan capacity'];
  const sources = ['readTrace', 'loadProfile', 'generate'];
  const functions = {
    replay: ['replay', 'replayHierarchy', 'replayEngine'],
    plan: ['plan', 'planHierarchy'],
    report: ['writeReport'],
    convert: ['writeTrace'],
    ...Object.fromEntries(
      ['analyze', 'backtest', 'drive', 'fit', 'forecast', 'predict', 'replicate', 'snapshot', 'sweep', 'verify'].map(
        (name) => [name, [name]],
      ),
    ),
  };
  const takesPath = ['writeReport', 'writeTrace'];
  const warnings = collectWarnings();
  const signal = AbortSignal.abort();
  const isUnknownTo = async (name, option) => {
    warnings.length = 0;
    const args = [trace, ...(takesPath.includes(name) ? [scratchFolder()] : []), { [option]: true, signal }];
    await (async () => library[name](...args))().catch(() => {});
    return warnings.length > 0;
  };
  expect(await isUnknownTo('replay', 'colour')).toBe(true);
  const strays = [];
  for (const [command, names] of Object.entries(functions)) {
    for (const [flag, { hidden }] of Object.entries(commands[command].flags)) {
      // Hidden flags are only there to be refused.
      if (hidden) continue;
      const option = flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
      let isUnknown = !aboutOutput.test(option) && !otherwiseGiven.includes(`${command} ${flag}`);
      for (const name of [...names, ...sources]) isUnknown &&= await isUnknownTo(name, option);
      if (isUnknown) strays.push(`${command} --${flag}`);
    }
  }
  expect(strays).toEqual([]);
});
