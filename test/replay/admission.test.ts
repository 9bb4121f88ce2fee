import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { POLICIES } from '../../src/replay/policies/index.js';
import { replay } from '../../src/replay/replay.js';
import { replayHierarchy } from '../../src/replay/tiers/replay-hierarchy.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { ROOT } from '../helpers/cli.js';
import { naiveByEvent } from './naive-event.js';
import { drop } from './naive-lists.js';
import { NAIVE_POLICIES } from './naive-policies.js';
import { naiveSketch } from './naive-scan-resistant.js';
import { DAY, forRandomTraces, HOUR, randomEvents, reads, START } from './random-traces.js';

const behind = (name, admits) => (capacity) => ({ ...NAIVE_POLICIES[name](capacity), admits });
const second =
  (seconds) =>
  ({ uses }, _needsRoom, isRecall) =>
    !isRecall || uses.at(-1) - uses.at(-2) <= seconds;

function tinyLfuBeforeLru() {
  const files = [];
  const { usesOf, count, begin, miss, forget } = naiveSketch(() => files.length);
  return {
    begin,
    miss,
    forget,
    admits: (file, needsRoom, isRecall) => !(isRecall && needsRoom && files[0]) || usesOf(file) > usesOf(files[0]),
    insert: (file) => files.push(file),
    hit(file) {
      count(file);
      files.push(drop(files, file));
    },
    evict: () => files.shift(),
    remove: (file) => drop(files, file),
  };
}

const RULES = [{}, { highWatermark: 0.9, lowWatermark: 0.5 }, { nightly: 0.6 }, { minResidency: DAY }];

test.each([
  ['lru:max-size=8', behind('lru', ({ size }) => size <= 8), 4],
  ['arc:admit=second', behind('arc', second(Infinity)), 4],
  [
    'gdsf:admit=second:within=9h:max-size=9',
    behind('gdsf', (...asked) => asked[0].size <= 9 && second(9 * HOUR)(...asked)),
    4,
  ],
  ['lru:admit=tinylfu', tinyLfuBeforeLru, 3],
  // It has no nextVictim. Being lru, it loses nothing by giving up its victim early.
  [`${join(ROOT, 'examples/lru-2.js')}:window=1:admit=tinylfu`, tinyLfuBeforeLru, 3],
])('%s agrees with a naive replay, and does not beat the bound', (policy, naive, ruleSets) =>
  forRandomTraces(async ({ events, capacities, warmup, replayed, seed }) => {
    const rules = RULES[seed % ruleSets];
    const results = await replayed({ policies: [policy], ...rules });
    expect(results).toMatchObject(capacities.map((own) => naiveByEvent(events, naive, own, { warmup, ...rules })));
    const bounds = await replayed({ policies: ['bound'] });
    expect(results.filter(({ misses }, disk) => misses < bounds[disk].misses)).toEqual([]);
  }, 25),
);

describe('naming the next victim', () => {
  const trace = traceFromEvents(randomEvents({ seed: 5, files: 40, length: 600 }));
  /** Their search moves a hand or draws a number. */
  const SWEEPING = ['clock', 'sieve', 's3-fifo', 'random'];

  test.each(POLICIES.filter(({ byEvent }) => byEvent))('changes nothing for $name', async (policy) => {
    const byEvent = (context) => {
      const own = policy.byEvent(context);
      const [evict, hit] = [own.evict.bind(own), own.hit.bind(own)];
      own.evict = (access) => {
        const named = own.nextVictim(access);
        return evict(access) === named ? named : -1;
      };
      own.hit = (file, access) => {
        if (!SWEEPING.includes(policy.name)) own.nextVictim(access);
        hit(file, access);
      };
      return own;
    };
    const [asked, plain] = await replay(trace, { policies: [{ ...policy, byEvent }, policy], capacities: [70] });
    expect(asked).toEqual(plain);
  });
});

test('a refused write is recalled and written straight back, and a create enters unless it is too large', async () => {
  const rows = [
    ['write', 'A', 5],
    ['create', 'B', 3],
    ['read', 'B', 3],
    ['create', 'C', 7],
    ['read', 'A', 5],
    ['read', 'A', 5],
  ].map(([op, file, size]) => ({ time: START, op, file, size }));
  const [result] = await replay(traceFromEvents(rows), { policies: ['lru:admit=second:max-size=6'], capacities: [99] });
  expect(result).toMatchObject({ references: 4, misses: 2, bytesRecalled: 10, bytesWrittenBack: 12 });
});

test('under a residency TinyLFU weighs a file against the one that would really leave', async () => {
  // largest names B, but only A has served its time. C's two uses beat A's one, and would not beat B's three.
  const events = [{ time: START - 2 * DAY, file: 'A', size: 1 }, ...reads('BBBCCC', { B: 2 })];
  const options = { policies: ['largest:admit=tinylfu:residency=1d', 'largest:admit=tinylfu'], capacities: [3] };
  expect((await replay(traceFromEvents(events), options)).map(({ misses }) => misses)).toEqual([4, 5]);
});

test.each(['lru:max-size=8', 'sieve:admit=second', 'lru-size:admit=tinylfu:residency=1h'])(
  'a tier under %s is the same as a plain disk',
  async (policy) => {
    const trace = traceFromEvents(randomEvents({ seed: 7, files: 40, length: 400 }));
    const [{ misses, bytesRecalled, bytesWrittenBack }] = await replay(trace, { policies: [policy], capacities: [50] });
    const tiers = [
      { name: 'disk', capacity: '50B', policy },
      { name: 'tape', onRead: 'copy' },
    ];
    const [tiered] = await replayHierarchy(trace, { hierarchies: [{ name: 'two', tiers }] });
    expect(tiered).toMatchObject({ misses, bytesRecalled, bytesWrittenBack });
  },
);

test("a user's own parameter keeps its meaning, even under the name of one for admission", async () => {
  const [lru] = POLICIES.filter(({ name }) => name === 'lru');
  const mine = { ...lru, parameters: { 'max-size': { description: 'Unused.', default: '0' } } };
  expect(await replay(traceFromEvents(reads('AA')), { policies: [mine], capacities: [1] })).toMatchObject([
    { misses: 1 },
  ]);
});

test.each([
  [{ policies: ['lru:admit=third'] }, 'lru:admit is "third"; it must be second or tinylfu'],
  [{ policies: ['lru:within=1d'] }, 'needs admit=second'],
  [{ policies: ['lru:max-size=1MB'], step: 'day' }, 'needs --step event'],
  [{ policies: ['threshold:admit=second'] }, 'needs a policy with a disk of fixed size'],
])('refuses %j', (options, message) => expect(replay(traceFromEvents(reads('A')), options)).rejects.toThrow(message));
