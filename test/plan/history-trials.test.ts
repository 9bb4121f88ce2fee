import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { best, CheapestSearch } from '../../src/plan/cheapest.js';
import { settingOf } from '../../src/plan/choices.js';
import { HistoryTrials } from '../../src/plan/history-trials.js';
import { lifecycleThresholds } from '../../src/plan/lifecycle-thresholds.js';
import { historiesFor } from '../../src/plan/rule-search.js';
import { tierThresholds } from '../../src/plan/tier-thresholds.js';
import { replaysOn, replayTrials } from '../../src/plan/trials.js';
import { PROVIDERS } from '../../src/replay/tiers/cloud/providers.js';
import { thinned } from '../../src/replay/tiers/histories/thinned.js';
import { loadLayouts } from '../../src/replay/tiers/load-hierarchy.js';
import { replayLayouts } from '../../src/replay/tiers/replay-hierarchy.js';
import { withoutRules } from '../../src/replay/tiers/switch/origin.js';
import { repeated } from '../../src/replay/tiers/switch/other-traces.js';
import { billedYears, replayedYears } from '../../src/replay/tiers/switch/years.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { Recording } from '../../src/trace/recording.js';
import { multiplied } from '../../src/trace/sampling/weights.js';
import { on, until } from '../replay/tiers/bills.js';
import { DAY, START } from '../replay/tiers/random-traces.js';
import { randomRules } from './random-plans.js';

const pick = (random, items) => items[Math.floor(random() * items.length)];

/** Every operation and column. Times are whole days or hours, so that events and moves coincide. */
function messyEvents(random, tiers, days, ops) {
  const anySize = () => pick(random, [0, 1e3, 2e5, 3e6, 4e9]);
  const sizes = Array.from({ length: 16 }, anySize);
  const row = (day, op, at) => {
    if (random() < 0.15) sizes[at] = anySize();
    const event = on(day, op, sizes[at], `${'abc'[at % 3]}/${at}`);
    const tier = random() < 0.3 ? pick(random, tiers) : undefined;
    const born = START - Math.floor(400 * random()) * DAY;
    if (op === 'present') return { ...event, born, seen: Math.min(START, born + 50 * DAY), tier };
    if (op !== 'read') return { ...event, tier };
    return {
      ...event,
      sent: pick(random, [0, event.size / 2, event.size, event.size]),
      parts: pick(random, [1, 1, 3]),
    };
  };
  const events = Array.from({ length: 10 }, (_, at) => row(0, 'present', at));
  for (let day = 0; day < days - 20; day += pick(random, [0, 1 / 8, 1, 5, 10]))
    events.push(row(day, pick(random, ops), Math.floor(16 * random() ** 2)));
  return [...events, until(days)];
}

async function setUp(hierarchy, eventsFor, { warmup = 0, fromNone = false, weight = 1 } = {}) {
  const [loaded] = await loadLayouts({ hierarchies: [hierarchy], egress: 0.5 });
  const layout = { ...loaded, switchedFrom: fromNone ? withoutRules(loaded) : loaded };
  const listed = [...loaded.tiers.map(({ name }) => name), 'INTELLIGENT_TIERING'];
  const trace = await Recording.of(multiplied(traceFromEvents(eventsFor(listed)), weight));
  const replayEach = (source, layouts) => replayLayouts(source, layouts, { warmup });
  const [{ lifecycle }] = await replayEach(trace, [layout]);
  const space = lifecycle ? lifecycleThresholds(layout, PROVIDERS[layout.provider], lifecycle) : tierThresholds(layout);
  const search = new CheapestSearch(space, Infinity);
  return { trace, space, search, replayEach, histories: await historiesFor(space, trace, warmup) };
}

function randomChoices(random, kinds) {
  const step = (kind, choice) => pick(random, kind.stepsFrom(choice, pick(random, kind.free)));
  return kinds.map((kind) => (kind.free.length > 0 ? step(kind, step(kind, step(kind, kind.given))) : kind.given));
}

const COUNTS = ['references', 'misses', 'bytesReferenced', 'bytesRecalled', 'bytesWrittenBack'];
const SHIPPED = [
  's3-standard',
  's3-lifecycle',
  's3-intelligent-tiering',
  'azure-lifecycle',
  'gcs-lifecycle',
  'gcs-autoclass',
];
const HIERARCHIES = [...SHIPPED, 's3', 'azure', 'gcs'];
const SEEDS = [...Array(Number(process.env.SEEDS ?? 4)).keys()];
const hierarchyFor = (name, random, seed) => (SHIPPED.includes(name) ? name : randomRules(name, random, seed));
const near = (amount) => expect.toBeNear(amount, 1e-9 * (1 + amount));

test.each(HIERARCHIES)("the files' histories give the bill and the counts of a replay under %s", async (name) => {
  for (const seed of SEEDS) {
    const random = seedrandom(`${name} ${seed}`);
    const ops = ['read', 'read', 'read', 'read', 'read', 'read', 'write', 'create', 'delete', 'present'];
    const options = { warmup: (seed % 2) * 100 * DAY, fromNone: seed % 4 > 1, weight: seed % 3 === 2 ? 3 : 1 };
    const { trace, space, search, replayEach, histories } = await setUp(
      hierarchyFor(name, random, seed),
      (tiers) => messyEvents(random, tiers, 500, ops),
      options,
    );
    const trials = new HistoryTrials(histories, space, search.kinds, { days: 0 });
    for (let trial = 0; trial < 4; trial++) {
      const choices = randomChoices(random, search.kinds);
      const { cost, own } = await trials.standAt(choices);
      const [replay] = await replayEach(trace, [space.layoutAt(settingOf(choices))]);
      expect([cost, own.waitSeconds, ...COUNTS.map((count) => own[count])], `seed ${seed}`).toEqual(
        [replay.cost.total, replay.accessTime.mean * replay.references, ...COUNTS.map((count) => replay[count])].map(
          near,
        ),
      );
    }
  }
});

test.each(['s3-standard', 'azure', 'gcs'])(
  'they fill a year as a replay of the repeated trace does, under %s',
  async (name) => {
    const random = seedrandom(name);
    const uploads = [on(3, 'create', 5e9, 'a/kept'), on(4, 'create', 7e9, 'a/brief'), on(50, 'read', 5e9, 'a/kept')];
    const { trace, space, search, replayEach, histories } = await setUp(hierarchyFor(name, random, 1), (tiers) =>
      [...messyEvents(random, tiers, 70, ['read', 'read', 'write']), ...uploads, on(60, 'delete', 0, 'a/brief')].sort(
        (a, b) => a.time - b.time,
      ),
    );
    const trials = new HistoryTrials(histories, space, search.kinds, { days: 365 });
    const year = await repeated(trace, 70 * DAY, 365 * DAY);
    for (let trial = 0; trial < 5; trial++) {
      const choices = randomChoices(random, search.kinds);
      const { cost, own, beyond } = await trials.standAt(choices);
      const [replay] = await replayEach(year, [space.layoutAt(settingOf(choices))]);
      expect([cost, own.misses + beyond.misses]).toEqual([replay.cost.total, replay.misses].map(near));
    }
  },
);

test.each([{}, { missRatio: 0.3 }, { accessTime: 2000 }])(
  'a search for %j ends where one by replays does',
  async (target) => {
    const random = seedrandom('search');
    const { trace, space, search, replayEach, histories } = await setUp(randomRules('gcs', random, 2), (tiers) =>
      messyEvents(random, tiers, 400, ['read', 'read', 'create']),
    );
    const settingBy = async (trials) => {
      const ends = await search.ends(target, trials);
      return ends[
        best(
          ends.map(({ outcome }) => outcome),
          target,
        )
      ].setting;
    };
    expect(await settingBy(new HistoryTrials(histories, space, search.kinds, { days: 0 }))).toEqual(
      await settingBy(replayTrials(replaysOn(trace, space, replayEach))),
    );
  },
);

test.each(HIERARCHIES)('they give each day of the year of a switch to %s as replays do, used or not', async (name) => {
  const random = seedrandom(`days ${name}`);
  const warmup = name.length % 2 === 0 ? 0 : 10 * DAY;
  const uploads = [on(13, 'create', 5e9, 'a/kept'), on(14, 'create', 7e9, 'a/brief'), on(60, 'delete', 0, 'a/brief')];
  const eventsFor = (tiers) =>
    [...messyEvents(random, tiers, 90, ['read']), ...uploads].sort((a, b) => a.time - b.time);
  const { trace, space, replayEach } = await setUp(hierarchyFor(name, random, 1), eventsFor, {
    warmup,
    fromNone: true,
  });
  const layouts = { after: space.layout, before: space.layout.switchedFrom };
  const replayBoth = async (source) => {
    const daily = Object.values(layouts).map((layout) => ({ ...layout, billsByDay: true }));
    const [after, before] = await replayEach(source, daily);
    return { after, before };
  };
  const figuresOf = async ({ used, unused }) =>
    [await used(), await unused()]
      .flatMap(({ after, before }) => [after, before])
      .flatMap(({ costByDay, fees, tiers }) => [...costByDay, fees, ...tiers.map(({ finalBytes }) => finalBytes)]);
  const replayed = await figuresOf(await replayedYears(trace, await replayBoth(trace), replayBoth));
  expect(await figuresOf(await billedYears(trace, layouts, warmup))).toEqual(replayed.map(near));
});

test.each(HIERARCHIES)('the old files that one step of %s bills for the next change no bill', async (name) => {
  const random = seedrandom(`steps ${name}`);
  const ops = [...Array(30).fill('read'), 'write', 'present'];
  const hierarchy = hierarchyFor(name, random, 1);
  const { space, search, histories } = await setUp(hierarchy, (tiers) => messyEvents(random, tiers, 100, ops));
  const fresh = () => new HistoryTrials(histories, space, search.kinds, { days: 365 });
  const [trials, choices, [kind]] = [fresh(), randomChoices(random, search.kinds), search.kinds];
  await trials.standAt(choices);
  for (const steps of kind.free.map((at) => kind.stepsFrom(choices[0], at))) {
    const alone = await Promise.all(steps.map((step) => fresh().standAt(choices.with(0, step))));
    expect((await trials.outcomes(0, steps)).map(({ cost }) => cost)).toEqual(alone.map(({ cost }) => near(cost)));
  }
});

test('a sample of many files gives their bill to within a few percent', async () => {
  const random = seedrandom('many');
  const files = Array.from({ length: 8000 }, (_, at) =>
    on(0, 'present', Math.round(10 ** (4 + 6 * random())), `f${at}`),
  );
  const reads = files.map((_, at) => ({ ...pick(random, files), op: 'read', time: START + at * 1000 }));
  const { space, search, histories } = await setUp('s3-standard', () => [...files, ...reads]);
  const kins = histories.kins.map((kin) => thinned(histories, kin));
  expect(histories.kins[0].lives).toHaveLength(files.length);
  expect(kins[0].lives.length).toBeLessThan(1500);
  const choices = search.kinds.map((kind) => kind.stepsFrom(kind.given, 2).at(-1));
  const costOf = async (own) => (await new HistoryTrials(own, space, search.kinds, { days: 0 }).standAt(choices)).cost;
  expect((await costOf({ ...histories, kins })) / (await costOf(histories))).toBeNear(1, 0.05);
});
