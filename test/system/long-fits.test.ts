// What a long log is spared must not change its answers.
import { expect, test } from 'vitest';
import { fit, generate, plan, replay, traceFromEvents, verify } from '../../src/index.js';
import { withoutSessions } from '../../src/model/parts/fitted/index.js';
import { ProfileEnsemble } from '../../src/ranges/profile-ensemble.js';
import { curvesWithRanges } from '../../src/ranges/replay-ranges.js';
import { structureOf, webSite } from '../fit/session-logs.js';
import { dice, distinct, draftOf, reads, zipfReads } from '../fit/workloads.js';
import { allEvents } from '../helpers/events.js';

const READS = 260_000;

test('a long log of independent reads keeps its bursts and no order, and one seed settles its check', async () => {
  const { uniform } = dice('bursts');
  let time = 1_704_067_200;
  const log = zipfReads(READS).map((event) => {
    time += uniform() < 0.1 ? 5 : 0;
    return { ...event, time };
  });
  const { profile, seeds, passed } = await fit(traceFromEvents(log));
  expect(profile.fitted.sessions.steps).toEqual({});
  const [own, real] = [structureOf(await allEvents(generate(profile))), structureOf(log)];
  expect(own.busiestSecond / real.busiestSecond).toBeNear(1, 0.3);
  expect([seeds.length, passed, profile.expected.seeds]).toEqual([1, true, 2]);
  expect((await verify(profile, { seed: 'unseen' })).passed).toBe(true);
});

test('a long log in which one read in twenty follows a habit keeps its order', async () => {
  const { uniform, zipf } = dice('habits');
  const popular = zipf(2000, 0.5);
  let last = 0;
  const next = () => {
    last = uniform() < 0.2 ? (last * 7 + 1) % 2000 : popular();
    return last;
  };
  const { fitted } = await draftOf(reads(READS, next));
  expect(fitted.sessions.allSteps.habit).toBeNear(0.05, 0.02);
});

test('a range from workloads without sessions is that from workloads with them', async () => {
  const draft = await draftOf(webSite(900));
  const profile = { ...draft, users: { count: Math.ceil((900 * READS) / draft.fitted.events) } };
  const trace = generate(profile);
  const options = { policies: ['lru'], capacities: [2e5, 1e6] };
  const results = await replay(trace, { ...options, range: false });
  const [spared, whole] = await Promise.all(
    [true, false].map((isPlainDisk) =>
      curvesWithRanges(new ProfileEnsemble(trace.workload, isPlainDisk), results, options),
    ),
  );
  for (const [at, { range }] of whole.entries()) {
    const [low, high] = range.missRatio;
    for (const end of [0, 1]) expect(spared[at].range.missRatio[end]).toBeNear(range.missRatio[end], (high - low) / 10);
  }
});

test('with 50,000 files, sessions move no miss ratio on the disks of a backtest', async () => {
  const { uniform, zipf } = dice('many files');
  const popular = zipf(150_000, 0.7);
  let last = 0;
  const next = () => {
    last = uniform() < 0.3 ? last + 1 : popular();
    return last;
  };
  const log = reads(150_000, next).map((event, at) => ({ ...event, user: Math.floor(at / 40) % 30 }));
  expect(distinct(log, 'file')).toBeGreaterThan(50_000);
  const profile = await draftOf(log);
  expect(profile.fitted.sessions.steps).not.toEqual({});
  const options = { policy: 'lru', capacity: ['1%', '5%', '30%'], range: false };
  const [whole, spared] = await Promise.all(
    [profile, withoutSessions(profile)].map((each) => replay(generate(each), options)),
  );
  for (const [at, { missRatio }] of whole.entries()) expect(spared[at].missRatio).toBeNear(missRatio, 0.002);
});

test('targets that share their passes get the ranges that each gets alone', async () => {
  const trace = generate(await draftOf(zipfReads()));
  const targets = [{ missRatio: 0.3 }, { missRatio: 0.5 }];
  const together = await plan(trace, { policy: 'lru', targets });
  for (const [at, target] of targets.entries())
    expect(together[at].range).toEqual((await plan(trace, { policy: 'lru', ...target }))[0].range);
});
