import { describe, expect, test } from 'vitest';
import { planHierarchy } from '../../../src/library/plan.js';
import { replay, replayHierarchy } from '../../../src/library/replay.js';
import { loadHierarchy } from '../../../src/replay/tiers/load-hierarchy.js';
import { traceFromEvents } from '../../../src/trace/events.js';
import { DAY } from './random-traces.js';

const OWN_PRICE = { 'tiers.standard.prices.storagePerGiBMonth': 0.021 };

async function cautionsOf(call, days, options) {
  const events = [0, days / 2, days].map((day) => ({ time: day * DAY, op: 'read', file: 'a', size: 1e9 }));
  const cautions = [];
  await call(traceFromEvents(events), { ...options, onCaution: (caution) => cautions.push(caution) });
  return cautions;
}
const codesOf = async (...given) => (await cautionsOf(...given)).map(({ code }) => code);

test.each([replayHierarchy, planHierarchy])('a long trace at your own prices has no caution', async (call) => {
  expect(await codesOf(call, 4000, { hierarchy: 's3-lifecycle', hierarchySet: OWN_PRICE })).toEqual([]);
});

test('shipped prices are named once, also in an unedited copy', async () => {
  const copy = { ...(await loadHierarchy('s3-lifecycle')), name: 'mine' };
  const cautions = await cautionsOf(replayHierarchy, 800, { hierarchies: [copy, 's3-intelligent-tiering'] });
  expect(cautions).toEqual([{ code: 'example-prices', message: expect.stringContaining('mine, s3-intelligent') }]);
});

test('prices do not matter to the smallest disk', async () => {
  expect(await codesOf(planHierarchy, 1, { hierarchy: 'disk-tape', missRatio: 0.5 })).toEqual([]);
});

test('a plan from one hour is cautioned once, however many targets it has', async () => {
  const cautions = await cautionsOf(planHierarchy, 1 / 24, { hierarchy: 's3-lifecycle', accessTime: '20s,1h' });
  expect(cautions.map(({ code }) => code)).toEqual(['short-trace', 'example-prices']);
  expect(cautions[0].message).toMatch(/spans 1 h, and the rule for deep-archive in s3-lifecycle is 365 d/);
});

test('a rule that is never due matters to a plan, which may use its tier, and not to a replay', async () => {
  const never = ['glacier-instant', 'glacier-flexible', 'deep-archive'].map((tier) => [
    `tiers.${tier}.rule.age`,
    'never',
  ]);
  const options = { hierarchy: 's3-lifecycle', hierarchySet: { ...OWN_PRICE, ...Object.fromEntries(never) } };
  expect(await codesOf(replayHierarchy, 100, options)).toEqual([]);
  expect(await codesOf(replayHierarchy, 50, options)).toEqual(['short-trace']);
  expect((await cautionsOf(planHierarchy, 100, { ...options, archive: true }))[0].message).toMatch(
    /minimum stay in deep-archive/,
  );
});

/** Reads of a bucket of 20 listed files, the oldest `age` days old, and of `unlisted` others. */
function listedTrace({ age, days, unlisted = 0, hasSeen = false }) {
  const listing = Array.from({ length: 20 }, (_, file) => {
    const born = -(age * DAY * (file + 1)) / 20;
    return { time: 0, op: 'present', file, size: 1e9, born, ...(hasSeen && { seen: born }) };
  });
  const reads = [0, ...Array.from({ length: unlisted }, (_, at) => 100 + at)];
  return traceFromEvents([...listing, ...reads.map((file) => ({ time: days * DAY, op: 'read', file, size: 1e9 }))]);
}

async function shortTraceCautions(call, trace, options) {
  const cautions = [];
  await call(trace, { ...options, onCaution: (caution) => cautions.push(caution) });
  return cautions.filter(({ code }) => code === 'short-trace').map(({ message }) => message);
}

describe.each([replayHierarchy, planHierarchy])('with the ages of the files, %o', (call) => {
  test.each([
    ['needs no years of log', { age: 900, days: 40 }, []],
    ['says when no file reaches a rule', { age: 200, days: 40 }, [/older than 240 d.* deep-archive .* is 365 d/]],
    ['still needs some weeks', { age: 900, days: 2 }, [/log of 2 d .* One of 28 d/]],
    ['needs years if most files are unlisted', { age: 900, days: 40, unlisted: 30 }, [/trace of 730 d/]],
    ['needs years if the listing has no dates', { age: 0, days: 40 }, [/trace of 730 d/]],
  ])('%s', async (_, site, expected) => {
    expect(await shortTraceCautions(call, listedTrace(site), { hierarchy: 's3-lifecycle' })).toEqual(
      expected.map((words) => expect.stringMatching(words)),
    );
  });
});

test('a rule by idle time needs the last uses, and counts anew if a switch brings it in', async () => {
  const cautionsWith = (hasSeen, options = {}) =>
    shortTraceCautions(replayHierarchy, listedTrace({ age: 900, days: 40, hasSeen }), {
      hierarchy: 's3-intelligent-tiering',
      ...options,
    });
  const tooShort = [expect.stringContaining('trace of 180 d')];
  expect(await cautionsWith(true)).toEqual([]);
  expect(await cautionsWith(false)).toEqual(tooShort);
  expect(await cautionsWith(true, { switchFrom: 's3-standard' })).toEqual(tooShort);
});

test.each([
  [{ age: 900, days: 40, hasSeen: true }, []],
  [{ age: 900, days: 2, hasSeen: true }, [/One of 28 d/]],
  [{ age: 900, days: 40 }, [/trace of 270 d/]],
  [{ age: 20, days: 40, hasSeen: true }, [/trace of 270 d/]],
])('the idle limit of a plain disk is likewise made up for by %j', async (site, expected) => {
  expect(await shortTraceCautions(replay, listedTrace(site), { policy: 'threshold:days=90' })).toEqual(
    expected.map((words) => expect.stringMatching(words)),
  );
});
