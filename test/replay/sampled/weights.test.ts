// A trace whose files have weights must give what the trace with that many copies of each file gives.
import { expect, test } from 'vitest';
import { replay } from '../../../src/replay/replay.js';
import { replayHierarchy } from '../../../src/replay/tiers/replay-hierarchy.js';
import { traceFromEvents } from '../../../src/trace/events.js';
import { weighRow } from '../../../src/trace/sampling/weights.js';
import { traceOfRows } from '../../../src/trace/trace.js';
import { DAY, randomEvents, START } from '../random-traces.js';

function weighted(events, weightOf) {
  const trace = traceFromEvents(events);
  async function* rows() {
    for await (const batch of trace.rows()) {
      for (let row = 0; row < batch.length; row++) weighRow(batch, row, weightOf(events[row].file));
      yield batch;
    }
  }
  return traceOfRows({ ...trace, columns: new Set([...trace.columns, 'weight']), rows });
}

const copied = (events, weightOf) =>
  traceFromEvents(
    events.flatMap((event) =>
      Array.from({ length: weightOf(event.file) }, (_, copy) => ({ ...event, file: `${event.file}.${copy}` })),
    ),
  );
const eventsFor = (seed, sizeOf) =>
  randomEvents({ seed, files: 25, length: 400, sizeOf }).map(({ volume: _, request: __, ...event }) => event);
const mixed = (file) => 1 + (file % 5);
const toTenDigits = (results) =>
  JSON.parse(
    JSON.stringify(results, (name, value) =>
      name === 'exact' ? undefined : typeof value === 'number' ? Number(value.toPrecision(10)) : value,
    ),
  );

test.each(['s3-lifecycle', 's3-intelligent-tiering', 'gcs-autoclass', 'azure-lifecycle'])(
  'the bill and waits of %s, with sizes on both sides of its minimums',
  async (name) => {
    const sizeOf = (random) => [0, 1000, 131_071, 131_072, 5e6][random.below(5)];
    const events = eventsFor(name, sizeOf).map((event) => ({ ...event, time: START + 9 * (event.time - START) }));
    const options = { hierarchies: [name], warmup: 20 * DAY };
    const [estimate] = await replayHierarchy(weighted(events, mixed), options);
    expect(estimate.exact).toBe(false);
    expect(toTenDigits([estimate])).toEqual(toTenDigits(await replayHierarchy(copied(events, mixed), options)));
  },
);

test.each(['event', 'day'])('an idle limit by %s, and the bound', async (step) => {
  const events = eventsFor(step);
  const options = { policies: ['threshold:days=2'], step, warmup: DAY };
  expect(toTenDigits(await replay(weighted(events, mixed), options))).toEqual(
    toTenDigits(await replay(copied(events, mixed), options)),
  );
  const bound = { policies: ['bound'], capacities: [100] };
  const [[estimate], [exact]] = [
    await replay(weighted(events, mixed), bound),
    await replay(copied(events, mixed), bound),
  ];
  expect(Math.abs(estimate.missRatio - exact.missRatio)).toBeLessThan(0.01);
});

test.each([
  ['event', 'lru,fifo,lru-size,gdsf,s3-fifo,arc,lirs,w-tinylfu,min,lru:max-size=9,sieve:residency=1d'],
  ['day', 'lru,lru-size,min-size'],
])('by %s, equal weights on a disk so many times as large multiply every count', async (step, policies) => {
  const events = eventsFor(policies);
  const small = await replay(traceFromEvents(events), { policies: [policies], step, capacities: [60] });
  const large = await replay(
    weighted(events, () => 8),
    { policies: [policies], step, capacities: [480] },
  );
  const counts = ({ references, misses, coldMisses, bytesRecalled, bytesWrittenBack, earlyMigrations = 0 }) => [
    references,
    misses,
    coldMisses,
    bytesRecalled,
    bytesWrittenBack,
    earlyMigrations,
  ];
  expect(large.map(counts)).toEqual(small.map((result) => counts(result).map((count) => 8 * count)));
});

test("a policy ranks by a file's own size, not by the room that it takes for others", async () => {
  const sizes = { many: 1, large: 50, next: 10 };
  const events = ['many', 'large', 'next', 'many'].map((file, time) => ({ time, file, size: sizes[file] }));
  const trace = weighted(events, (file) => (file === 'many' ? 100 : 1));
  const [{ misses }] = await replay(trace, { policies: ['largest'], capacities: [155] });
  expect(misses).toBe(102);
});
