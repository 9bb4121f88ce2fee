import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import * as filetide from '../../src/index.js';
import { ROOT, scratchFolder } from '../helpers/cli.js';
import { command, commandJson } from '../helpers/command.js';
import { folderWith, TRACE } from '../sweep/folders.js';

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

test("the flags' spellings give what the manual's others do", async () => {
  const asFlags = {
    policy: 'fifo,min',
    capacity: '20%,50%',
    warmup: '1d',
    highWatermark: '90%',
    prefetch: 'last',
    prefetchDepth: 2,
  };
  const asValues = {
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
  expect(results).toEqual(await replay(trace, asValues));
  expect(await plan(trace, { policy: 'lru', missRatio: '20%,30%' })).toEqual(
    await plan(trace, { policies: ['lru'], targets: [{ missRatio: 0.2 }, { missRatio: 0.3 }] }),
  );
  expect(await replayHierarchy(trace, { hierarchy: 'disk-tape', hierarchySet: 'tiers.tape.latency=9s' })).toEqual(
    await replayHierarchy(trace, { hierarchies: ['disk-tape'], hierarchySet: { 'tiers.tape.latency': '9s' } }),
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

test('a function warns of an option without effect, where its command refuses the flag', async () => {
  const warnings = collectWarnings();
  const cwd = folderWith({}, { 't.csv': TRACE });
  const options = { hierarchy: 'disk-tape', missRatio: 0.5 };
  expect(await filetide.planHierarchy(trace, { ...options, capacity: 10 })).toEqual(
    await filetide.planHierarchy(trace, options),
  );
  const { status, stderr } = await command(
    'plan t.csv --hierarchy disk-tape --miss-ratio 50% --capacity 10'.split(' '),
    { cwd },
  );
  expect(warnings).toEqual([expect.stringContaining('takes no --capacity')]);
  expect([status, stderr]).toEqual([2, `filetide: ${warnings[0]}\n`]);
});

test('a function refuses what no tier can take, as its command does', async () => {
  await expect(replayHierarchy(trace, { hierarchy: 's3-lifecycle', drives: 2 })).rejects.toThrow('--drives');
});

test("a comma parts the names of hierarchies, unless it is in a file's name", async () => {
  const path = join(scratchFolder(), 'a,b.json');
  copyFileSync(join(ROOT, 'profiles/storage/disk-tape.json'), path);
  const results = await replayHierarchy(trace, { hierarchy: [path, 's3-standard,s3-lifecycle'] });
  expect(results).toHaveLength(3);
});

test('replicate takes the network that a profile states, as the command does, when asked to', async () => {
  const lan = generate(await loadProfile('lan-server', { days: 2 }));
  const { model, results } = await commandJson('replicate --profile lan-server --days 2'.split(' '));
  expect(JSON.parse(JSON.stringify(await filetide.replicate(lan, { model: 'stated' })))).toMatchObject({
    model,
    results,
  });
  expect((await filetide.replicate(lan)).model).not.toEqual(model);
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
    return warnings.some((warning) => warning.includes('has no option'));
  };
  expect(await isUnknownTo('replay', 'colour')).toBe(true);
  const unknown = [];
  for (const [command, names] of Object.entries(functions)) {
    for (const [flag, { hidden }] of Object.entries(commands[command].flags)) {
      // Hidden flags are only there to be refused.
      if (hidden) continue;
      const option = flag.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
      let isUnknown = !aboutOutput.test(option) && !otherwiseGiven.includes(`${command} ${flag}`);
      for (const name of [...names, ...sources]) isUnknown &&= await isUnknownTo(name, option);
      if (isUnknown) unknown.push(`${command} --${flag}`);
    }
  }
  expect(unknown).toEqual([]);
});
