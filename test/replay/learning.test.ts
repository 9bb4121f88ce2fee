import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hmax } from '../../src/replay/policies/hmax.js';
import { hazardCrossing } from '../../src/replay/policies/hopt.js';
import { ExponentialMixture, UNINFORMED } from '../../src/replay/policies/intervals/interval-law.js';
import { IntervalLearner } from '../../src/replay/policies/intervals/interval-learner.js';
import { sizeClassOf } from '../../src/replay/policies/intervals/interval-table.js';
import { cheapestHold } from '../../src/replay/policies/stochopt.js';
import { replay } from '../../src/replay/replay.js';
import { RandomStream } from '../../src/support/random.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { feed } from '../../src/trace/trace.js';
import { naiveByEvent } from './naive-event.js';
import { scanning } from './naive-policies.js';
import { DAY, HOUR, randomEvents, START } from './random-traces.js';

const LAW = new ExponentialMixture([0.5, 0.3], [1 / HOUR, 1 / (5 * DAY)]);

/** Files created over 60 days whose intervals follow `law`. The trace's end, and some deletes, cut intervals short. */
function drawn(law, { seed, files, size = 1e6, prefix = '' }) {
  const random = RandomStream.named(seed, 'intervals');
  const events = [];
  for (let index = 0; index < files; index++) {
    const file = prefix + index;
    let time = START + random.next() * 60 * DAY;
    const deleted = time + random.exponential() * 40 * DAY;
    for (let op = 'create'; time < deleted; op = 'read') {
      events.push({ time, op, file, size });
      let draw = random.next();
      const part = law.weights.findIndex((weight) => {
        draw -= weight;
        return draw < 0;
      });
      time += part < 0 ? Infinity : random.exponential() / law.rates[part];
    }
    events.push({ time: deleted, op: 'delete', file });
  }
  return inOrder(events.filter(({ time }) => time < START + 60 * DAY));
}

const inOrder = (events) => events.toSorted((a, b) => a.time - b.time);
const countsOf = ({ policy: _, ...counts }) => counts;

describe('learning', () => {
  test('recovers each size class its law from censored intervals', async () => {
    const other = new ExponentialMixture([0.4], [1 / DAY]);
    const events = inOrder([
      ...drawn(LAW, { seed: '1', files: 5000 }),
      ...drawn(other, { seed: '2', files: 10_000, size: 10, prefix: 'small' }),
    ]);
    const table = await IntervalLearner.learnAll(traceFromEvents(events));
    for (const [size, law] of [
      [1e6, LAW],
      [10, other],
    ]) {
      const learnt = table.lawOf(sizeClassOf(size));
      for (const idle of [HOUR, 6 * HOUR, DAY, 5 * DAY, 20 * DAY]) {
        // Each class has over 15,000 intervals, so a share has a standard error of about 0.004.
        const stillIdle = ({ never }, returning) => never + returning;
        const error = stillIdle(learnt, learnt.returnsAfter(idle)) - stillIdle(law, law.returnsAfter(idle));
        expect(Math.abs(error)).toBeLessThan(0.015);
      }
    }
  });

  test('knows at each time only what came before it, however the trace is batched', async () => {
    const events = drawn(LAW, { seed: '3', files: 800 });
    const knownAt = async (some, time, batchRows) => {
      const learner = new IntervalLearner();
      await feed(traceFromEvents(some, batchRows), [learner]);
      return learner.knownAt(time).cells;
    };
    for (const rows of [100, 600, 1500]) {
      const { time } = events[rows];
      const otherFuture = [...events.slice(0, rows), { time, file: 'another' }];
      expect(await knownAt(events, time)).toEqual(await knownAt(otherFuture, time, 7));
    }
    expect((await knownAt(events, events[1500].time)).some((cell) => cell > 0)).toBe(true);
  });

  test('stops at the end of the training period', async () => {
    const learner = new IntervalLearner(20 * DAY);
    const events = drawn(LAW, { seed: '4', files: 800 });
    await feed(traceFromEvents(events, 64), [learner]);
    const end = events[0].time + 20 * DAY;
    expect(learner.knownAt(Infinity)).toBe(learner.knownAt(end));
    expect(learner.knownAt(end)).not.toBe(learner.knownAt(end - 1));
  });

  test('refuses to train on the trace being replayed', async () => {
    const trace = traceFromEvents([]);
    await expect(replay(trace, { policies: ['hopt'], trainOn: trace })).rejects.toThrow('its future');
  });
});

describe("Olken's claims", () => {
  const trace = traceFromEvents(drawn(LAW, { seed: '5', files: 1500 }));
  const trainOn = traceFromEvents(drawn(LAW, { seed: '6', files: 1500 }));

  test.each(['event', 'day'])('on equal files hmax is lru, by %s', async (step) => {
    const results = await replay(trace, { policies: ['lru', 'hmax'], capacities: ['2%', '20%', '60%'], step });
    expect(results.slice(3).map(countsOf)).toEqual(results.slice(0, 3).map(countsOf));
  });

  test.each(['event', 'day'])('on equal files hopt is threshold, by %s', async (step) => {
    const hold = hazardCrossing((await IntervalLearner.learnAll(trainOn)).lawOf(sizeClassOf(1e6)), 20 * DAY);
    expect(hold).toBeGreaterThan(DAY);
    const results = await replay(trace, { policies: ['hopt:rent=0.05', `threshold:idle=${hold}s`], trainOn, step });
    expect(countsOf(results[0])).toEqual(countsOf(results[1]));
  });

  test("under a falling hazard hopt's hold time is stochopt's numerical optimum", () => {
    const part = fc.tuple(fc.integer({ min: 1, max: 30 }), fc.integer({ min: 2, max: 14 }));
    const property = fc.property(fc.array(part, { minLength: 1, maxLength: 3 }), fc.nat(40), (parts, scale) => {
      const law = new ExponentialMixture(
        parts.map(([weight]) => weight / 100),
        parts.map(([, logMean]) => Math.exp(-logMean)),
      );
      const breakEven = Math.exp(scale / 2 + 0.1);
      const hold = hazardCrossing(law, breakEven);
      expect(Math.abs(cheapestHold(law, breakEven) - hold)).toBeLessThanOrEqual(1e-4 * hold);
    });
    fc.assert(property, { seed: 1983, numRuns: 300 });
  });

  test('one exponential gives the closed form, and no knowledge gives the break-even time', () => {
    // The hazard of p·exp(-t) is 1 / b at t = ln(p (b - 1) / (1 - p)).
    for (const solve of [hazardCrossing, cheapestHold]) {
      expect(solve(new ExponentialMixture([0.8], [1]), 11)).toBeNear(Math.log(40), 5e-6);
      expect(solve(new ExponentialMixture([0.8], [1]), 1.2)).toBe(0);
      expect(solve(UNINFORMED, 1001)).toBeNear(1000, 0.005);
    }
  });

  test('a recall cost that grows with size keeps large files longer', async () => {
    const results = await replay(trace, { policies: ['stochopt', 'stochopt:transfer=19', 'hopt:recall=20'], trainOn });
    expect(results[1].misses).toBeLessThan(results[0].misses);
    expect(results[1].misses).toBe(results[2].misses);
  });
});

test.each([1, 2, 3])('hmax agrees with a scan of every file, on trace %i', async (seed) => {
  const events = randomEvents({ seed, files: 150, length: 1500, sizeOf: (random) => 1 + random.below(200) });
  const learner = new IntervalLearner();
  await feed(traceFromEvents(events), [learner]);
  const naive = scanning(({ size, last }, now) => [
    -learner
      .knownAt(now)
      .lawOf(sizeClassOf(size))
      .logHazard(now - last) - Math.log(1e6 / size + 2000),
  ]);
  const results = await replay(traceFromEvents(events, 100), { policies: ['hmax:transfer=2000'], capacities: [4000] });
  expect(results).toMatchObject([naiveByEvent(events, naive, 4000)]);
});

test('hmax learns the same from the events that it is told of, as in a tier', async () => {
  const sizeOf = (random) => 1 + random.below(200);
  const events = randomEvents({ seed: 4, files: 150, length: 1500, sizeOf }).filter(({ op }) => op === 'read');
  const selfTaught = { ...hmax, byEvent: (context) => hmax.byEvent({ ...context, intervals: undefined }) };
  const results = await replay(traceFromEvents(events), { policies: ['hmax', selfTaught, 'stws'], capacities: [4000] });
  expect(results[1]).toEqual(results[0]);
  expect(results[1].misses).not.toBe(results[2].misses);
});
