import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { choosePredictors } from '../../src/prefetch/choose-predictors.js';
import { bestM, predict } from '../../src/prefetch/predict.js';
import { SuccessorModel } from '../../src/prefetch/successor-model.js';
import { parseSweep } from '../../src/prefetch/sweep.js';
import { sum } from '../../src/support/arrays.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { naiveScores } from './naive.js';

const PAPER = 'ABABABACABACABADADADA';
const reads = (letters) => traceFromEvents([...letters].map((file, time) => ({ time, file })));

/** What is predicted to follow A, at each A of the paper's sequence. */
function guessesAfterA(spec) {
  const model = new SuccessorModel(choosePredictors(spec)[0]);
  return [...PAPER]
    .map((letter) => {
      model.observe('ABCD'.indexOf(letter));
      return letter === 'A' ? ('ABCD'[model.successorOf(0)] ?? '-') : '';
    })
    .join('');
}

describe("the paper's sequence, in which B B B C B C B D D D follow A", () => {
  it.each([
    ['stable:m=3', '-BBBBBBBBBD'],
    ['stable:m=2', '-BBBBBBBBDD'],
    ['first', '-BBBBBBBBBB'],
    ['last', '-BBBCBCBDDD'],
    ['first-stable:m=3', '---BBBBBBBB'],
    ['first-stable:m=4', '-----------'],
    ['recent-popularity:k=2:n=3', '--BBBBCB-DD'],
    ['recent-popularity:k=1:n=4', '-BBBBBCBBDD'],
  ])('has %s guess %s', (spec, guesses) => expect(guessesAfterA(spec)).toBe(guesses));

  it('is scored as by hand', async () => {
    // After A: 4 right and 5 wrong. After B, C and D: right but for the first time, which is 4 + 1 + 2.
    const [result] = await predict(reads(PAPER), { predictors: ['stable:m=3'] });
    expect(result).toMatchObject({
      predictor: 'stable:m=3',
      references: 21,
      correct: 11,
      incorrect: 5,
      successPerReference: 11 / 21,
      successPerPrediction: 11 / 16,
      effectiveRateHalf: 8.5 / 21,
      effectiveRate1: 6 / 21,
    });
  });
});

it("does not take the next holder of a deleted successor's id for the successor", async () => {
  const rows = ['read A', 'read B', 'delete B', 'create C', 'read A', 'read C'].map((row) => row.split(' '));
  const trace = traceFromEvents(rows.map(([op, file], time) => ({ time, op, file })));
  const predictors = ['first', 'last', 'stable', 'first-stable:m=1', 'recent-popularity:k=1'];
  for (const result of await predict(trace, { predictors })) expect(result).toMatchObject({ correct: 0, incorrect: 0 });
});

it('agrees with naive predictors on random traces with creates and deletes', async () => {
  const ops = [...Array(10).fill('read'), 'write', 'create', 'delete'];
  const row = fc.record({ op: fc.constantFrom(...ops), file: fc.nat(99), user: fc.constantFrom(0, 7, 'ann', '') });
  const setting = fc.integer({ min: 1, max: 3 });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 400, size: 'max' }),
    fc.record({ files: fc.constantFrom(2, 4, 30), m: setting, k: setting, more: fc.nat(3), batchRows: setting }),
    fc.boolean(),
    fc.constantFrom(0, 20),
    async (rows, { files, m, k, more, batchRows }, perUser, warmup) => {
      const events = rows.map((event, time) => ({ ...event, time, file: event.file % files }));
      const predictors = [`first,last,stable:m=${m},first-stable:m=${m},recent-popularity:k=${k}:n=${k + more}`];
      for (const result of await predict(traceFromEvents(events, batchRows * 13), { predictors, perUser, warmup })) {
        const expected = naiveScores(events, result.name, result.parameters, perUser, warmup);
        for (const count of ['references', 'correct', 'incorrect'])
          expect(result[count]).toBe(sum(expected.map((score) => score[count])));
        if (perUser) expect(result.users).toMatchObject(expected);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

describe('a sweep', () => {
  it('repeats each predictor whose m is open, and finds the best m', async () => {
    const options = { predictors: ['last,stable:m=5,first-stable'], sweep: parseSweep('1-2,4') };
    const results = await predict(reads(`AC${'AB'.repeat(9)}`), options);
    const swept = ['first-stable:m=1', 'first-stable:m=2', 'first-stable:m=4'];
    expect(results.map(({ predictor }) => predictor)).toEqual(['last', 'stable:m=5', ...swept]);
    expect(bestM(results.slice(2), 0)).toBe(2);
  });

  it.each(['', '0-3', '5-2', 'x', '1.5', '1-99999999999'])('refuses the range "%s"', (text) => {
    expect(() => parseSweep(text)).toThrow(/like 1-20/);
  });
});

it.each([
  [{ predictors: ['lats'] }, /Did you mean "last"/],
  [{ predictors: ['stable:m=0'] }, /stable:m is "0"/],
  [{ predictors: ['recent-popularity:k=5:n=3'] }, /k at most n/],
  [{ predictors: ['last'], sweep: [1, 2] }, /needs the predictor stable or first-stable/],
  [{ perUser: true }, /needs a "user" column/],
])('refuses %j', (options, message) => expect(predict(reads(PAPER), options)).rejects.toThrow(message));
