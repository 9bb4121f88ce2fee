import { expect, test } from 'vitest';
import { replay } from '../../../src/index.js';
import { Op } from '../../../src/trace/batch.js';
import { traceFromEvents } from '../../../src/trace/events.js';
import { Extent } from '../../../src/trace/extent.js';
import { withSample } from '../../../src/trace/sampling/sample.js';
import { randomEvents } from '../../replay/random-traces.js';
import { expectSubset, historiesOf, traceOf } from './rows.js';

test('a sample has whole histories of some files, the span of the whole, and its count of references', async () => {
  const whole = traceFromEvents(randomEvents({ seed: 1, files: 6000, length: 20_000 }), 1000);
  const { firstTime, lastTime, references } = await Extent.of(whole);
  await withSample(whole, { sample: 0.02 }, async (sample) => {
    await expectSubset(sample, whole);
    expect(await Extent.of(sample)).toMatchObject({ firstTime, lastTime });
    expect((await replay(sample, { capacity: 1000, range: false }))[0].references).toBe(references);
  });
});

test('the seed picks the files, and a very busy or very large one is kept whatever it is', async () => {
  const whole = traceOf(30_000, (row) => (row % 10 === 0 ? [Op.read, 0, 1] : [Op.read, row, row === 7 ? 1e6 : 1]));
  const [one, again, other] = await Promise.all(
    ['1', '1', '2'].map((seed) => withSample(whole, { sample: 0.01, seed }, historiesOf)),
  );
  expect(again).toEqual(one);
  expect([...other.keys()].filter((name) => one.has(name)).length).toBeLessThan(20);
  for (const files of [one, other]) for (const name of ['0', '7']) expect([...files.get(name).weights]).toEqual([1]);
});

test('a trace of one row, or of none, is its own sample', async () => {
  const options = { capacity: 10, sample: 0.01 };
  expect(await replay(traceFromEvents([{ time: 5, file: 'a' }]), options)).toMatchObject([{ misses: 1, exact: false }]);
  expect(await replay(traceFromEvents([]), options)).toMatchObject([{ references: 0 }]);
});
