import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { generate, loadProfile, traceFromEvents, verify, writeTrace } from '../../src/index.js';
import { RandomStream } from '../../src/support/random.js';
import { filetide, scratchFolder } from '../helpers/cli.js';
import { allEvents } from '../helpers/events.js';

const failed = ({ results }) => results.filter(({ verdict }) => verdict === 'fail').map(({ key }) => key);

test.each(['slac-1977', 'textbook'])('%s passes', (name) => {
  const { status, stdout } = filetide(['verify', name]);
  expect(stdout).toContain(`${name} passes`);
  expect(status).toBe(0);
});

test.each(['slac-1977-no-libraries', 'slac-1977-two-state'])(
  '%s keeps its shape, and departs from the thesis',
  async (name) => {
    const verification = await verify(await loadProfile(name), { seeds: 1 });
    expect(failed(verification)).toEqual([]);
    expect(verification.results.find(({ key }) => key === 'threshold-7')).toMatchObject({
      verdict: 'shown',
      met: false,
    });
  },
);

describe('a spoilt slac-1977 trace exits with 1', async () => {
  const events = await allEvents(generate(await loadProfile('slac-1977')));
  const verdictOn = async (spoilt) => {
    const path = join(scratchFolder(), 'trace.csv');
    await writeTrace(traceFromEvents(spoilt), path);
    const { status, stdout } = filetide(['verify', 'slac-1977', '--trace', path, '--json']);
    return { status, failed: failed(JSON.parse(stdout)) };
  };
  const withFailures = (...keys) => ({ status: 1, failed: expect.arrayContaining(keys) });

  test('but not as it is generated, without its class column', async () => {
    expect(await verdictOn(events.map(({ class: _, ...event }) => event))).toEqual({ status: 0, failed: [] });
  });

  test('without its libraries', async () => {
    const spoilt = events.filter((event) => !event.class.endsWith('library'));
    expect(await verdictOn(spoilt)).toEqual(withFailures('daily-files', 'lru-20000', 'shape-starting-sizes'));
  });

  test('with its sizes doubled', async () => {
    const spoilt = events.map((event) => ({ ...event, size: (event.size ?? 0) * 2 }));
    expect(await verdictOn(spoilt)).toEqual(withFailures('live-tracks', 'lru-20000', 'shape-created-sizes'));
  });

  test('with its references shuffled among the live files', async () => {
    const random = RandomStream.named('1', 'shuffle');
    const live = [];
    const spoilt = events.map((event) => {
      if (event.op === 'delete')
        live.splice(
          live.findIndex(({ file }) => file === event.file),
          1,
        );
      else if (event.op === 'present' || event.op === 'create') live.push(event);
      else return { ...live[random.below(live.length)], time: event.time, op: event.op };
      return event;
    });
    expect(await verdictOn(spoilt)).toEqual(withFailures('daily-files-size', 'threshold-7', 'lru-20000'));
  });
});

describe('the shape tests', async () => {
  const profile = await loadProfile('textbook', { days: 120, set: { expected: null } });
  const failuresWith = async (set) =>
    failed(await verify(profile, { trace: generate(await loadProfile(profile, { set })) }));

  test('allow for a calendar that the profile does not know', async () => {
    const calendar = { weekdays: [5, 5, 5, 5, 5, 1, 0], hours: Array.from({ length: 24 }, (_, hour) => hour ** 2) };
    expect(await failuresWith({ calendar })).not.toContainEqual(expect.stringContaining('intervals'));
  });

  test('catch bursts', async () => {
    const bursts = { activeDays: 4, idleDays: 12, idleRate: 0.1 };
    expect(await failuresWith({ 'classes.ordinary.bursts': bursts })).toContain('shape-exponential-intervals');
  });

  test('catch intervals that drift', async () => {
    const random = RandomStream.named('1', 'drift');
    const events = Array.from({ length: 300 }).flatMap((_, file) => {
      let time = random.next() * 1e6;
      return Array.from({ length: 60 }, (_, step) => {
        time += 20_000 * (1.5 + Math.sin(step / 4 + file));
        return { time, file };
      });
    });
    const trace = traceFromEvents(events.sort((a, b) => a.time - b.time));
    expect(failed(await verify(profile, { trace }))).toContain('shape-independent-intervals');
  });

  test('catch lifetimes that are a fifth too long', async () => {
    expect(await failuresWith({ 'classes.ordinary.lifetime.mean': 48 })).toEqual(['shape-lifetimes']);
  });
});

test('figures scale with the users, or are marked as not applying', async () => {
  const verification = await verify(await loadProfile('slac-1977', { users: 1414 }), { seeds: 1 });
  const result = (key) => verification.results.find((figure) => figure.key === key);
  expect(result('live-files')).toMatchObject({ expected: 10_000, verdict: 'pass' });
  expect(result('lru-20000')).toMatchObject({ expected: 0.086, verdict: 'pass' });
  expect(result('daily-files-deviation')).toMatchObject({ measured: null, verdict: 'not-applicable' });
});

test('population figures on a trace worked by hand', async () => {
  const day = (number) => (number + 4) * 86_400;
  const trace = traceFromEvents([
    { time: day(0), op: 'present', file: 'a', size: 10, user: 'x', born: day(-4), seen: day(-3) },
    { time: day(0) + 1, op: 'create', file: 'b', size: 30, user: 'y' },
    { time: day(0) + 2, file: 'b', size: 30, user: 'y' },
    { time: day(2), file: 'a', size: 10, user: 'x' },
    { time: day(2) + 1, file: 'a', size: 10, user: 'y' },
    { time: day(3), op: 'delete', file: 'b', user: 'z' },
  ]);
  const values = {
    'live-files': 7 / 4,
    'live-size': 130 / 4,
    'daily-files': 1 / 4,
    'daily-users': 3 / 4,
    users: 2,
    'files-mean-size': 20,
    'mean-lifetime': 3,
  };
  const figures = Object.fromEntries(
    Object.entries(values).map(([measure, value]) => [measure, { measure, value, within: 0 }]),
  );
  const { results } = await verify(await loadProfile('textbook', { set: { 'expected.figures': figures } }), { trace });
  expect(Object.fromEntries(results.map(({ key, measured }) => [key, measured]))).toMatchObject(values);
});

test("textbook's expected figures are the model's closed forms", async () => {
  const { users, classes, expected } = await loadProfile('textbook');
  const { size, lifetime, rate, createsPerDay, lifetimeSizeExponent, rateSizeExponent } = classes.ordinary;
  const cdf = (x) => (1 - (1 + x / size.scale) ** -size.shape) / (1 - (1 + size.max / size.scale) ** -size.shape);
  const creates = users.count * createsPerDay;
  // Little's law gives the live files of each size. With an exponential rate of mean r, none of a file's
  // references falls in d days with chance 1 / (1 + r d), and a reference ends such a gap with that chance squared.
  const overFiles = (term) =>
    Array.from({ length: size.max }, (_, index) => {
      const tracks = index + 1;
      const life = lifetime.mean * tracks ** lifetimeSizeExponent;
      return (
        creates * (cdf(tracks) - cdf(index)) * life * term({ tracks, life, r: rate.mean * tracks ** rateSizeExponent })
      );
    }).reduce((a, b) => a + b);
  const forms = {
    'live-files': overFiles(() => 1),
    'live-tracks': overFiles(({ tracks }) => tracks),
    'one-track-share': overFiles(({ tracks }) => (tracks === 1 ? 1 : 0)) / overFiles(() => 1),
    'daily-creates': creates,
    'daily-deletes': creates,
    'daily-references': overFiles(({ r }) => r),
  };
  for (const d of [7, 30]) {
    forms[`threshold-${d}-storage`] = overFiles(
      ({ tracks, life, r }) => tracks * (1 - Math.exp(-d / life) / (1 + r * d)),
    );
    forms[`threshold-${d}`] =
      overFiles(({ life, r }) => (r * Math.exp(-d / life)) / (1 + r * d) ** 2) / forms['daily-references'];
  }
  for (const [key, { value }] of Object.entries(expected.figures)) expect(value / forms[key], key).toBeCloseTo(1, 3);
});
