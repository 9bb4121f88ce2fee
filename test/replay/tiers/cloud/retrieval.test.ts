import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeTrace } from '../../../../src/index.js';
import { planHierarchy } from '../../../../src/plan/plan.js';
import { replayHierarchy } from '../../../../src/replay/tiers/replay-hierarchy.js';
import { readTrace } from '../../../../src/trace/readers/read.js';
import { ROOT, scratchFolder } from '../../../helpers/cli.js';
import { bill, GIB, months, on, until } from '../bills.js';
import { DAY, START } from '../random-traces.js';

const hierarchies = ['s3-lifecycle'];
const sample = (name) => readTrace(join(ROOT, 'test/fixtures/cloud', name));
const costOf = async (name) => (await replayHierarchy(await sample(name), { hierarchies }))[0].cost;
const archived = { ...on(0, 'present'), born: START - 1000 * DAY };

test('deletes find their objects, however the keys are encoded', async () => {
  expect((await costOf('s3-double-encoded.log')).storage).toBeNear(1001 * 0.023 * months(1), 5e-6);
});

test('the expiry of an old version leaves the object', async () => {
  const { storage, retrieval } = await costOf('s3-old-version-expires.log');
  expect(storage).toBeNear(100 * (0.023 * months(31) + 0.0125 * 2 + 0.004 * months(59)), 5e-10);
  expect(retrieval).toBeNear(100 * 0.03, 5e-10);
});

test('a download in 512 ranges retrieves its object once', async () => {
  const { retrieval, reads } = await costOf('s3-one-cli-download.log.gz');
  expect(retrieval).toBeNear(4 * 0.03, 5e-13);
  expect(reads).toBeNear((512 * 0.01) / 1000, 5e-13);
});

test('a download in ranges is one reference, and is billed the same after convert', async () => {
  const converted = join(scratchFolder(), 'converted.csv');
  await writeTrace(await sample('s3-one-cli-download.log.gz'), converted);
  const [result] = await replayHierarchy(await readTrace(converted), { hierarchies });
  expect(result.references).toBe(1);
  expect(result.cost).toEqual(await costOf('s3-one-cli-download.log.gz'));
});

test('the parts of a multipart copy retrieve their object once', async () => {
  const { retrieval, reads } = await costOf('../reading/s3-partcopy.log.gz');
  expect(retrieval).toBeNear(0.03, 1e-12);
  expect(reads).toBeNear((128 * 0.01) / 1000, 1e-12);
});

test('a 304 is a request that retrieves nothing', async () => {
  const { retrieval, reads } = await costOf('s3-not-modified.log');
  expect(retrieval).toBe(0);
  expect(reads).toBeNear((4 * 0.001) / 1000, 5e-13);
});

test('a 304 starts no restore, and a range restores the whole object', async () => {
  const read = (sent) => bill('s3-lifecycle', [archived, { ...on(1, 'read'), sent }, until(20)]);
  expect(await read(0)).toMatchObject({
    recalls: 0,
    cost: { retrieval: 0, restoredCopies: 0 },
    accessTime: { max: 0.1 },
  });
  expect(await read(1)).toMatchObject({ recalls: 1, cost: { retrieval: 0.02 } });
});

test('a read waits for what is left of a restore, whose copy then lasts its whole time', async () => {
  const { accessTime, cost, recalls, misses } = await bill('s3-lifecycle', [
    archived,
    ...[1, 1.25, 8.25].map((day) => on(day, 'read')),
  ]);
  expect(accessTime.mean).toBeNear((12 * 3600 + 6 * 3600 + 0.1) / 3 + GIB / 1e8, 5e-10);
  expect([recalls, misses, cost.retrieval]).toEqual([1, 2, 0.02]);
});

test('a burst of reads rules out the archive classes', async () => {
  const [found] = await planHierarchy(await sample('restore-burst.csv'), {
    hierarchies,
    targets: [{ tailAccessTime: 15 }],
  });
  expect(found.met).toBe(true);
  expect(found.replay.tiers.slice(3).map(({ transitions }) => transitions)).toEqual([0, 0]);
});

test('a plan for S3 has whole days', async () => {
  const [{ thresholds }] = await planHierarchy(await sample('plan-hours.csv'), {
    hierarchies,
    targets: [{ accessTime: 20 }],
    archive: true,
  });
  expect(thresholds.map(({ seconds }) => seconds)).toEqual([null, null, null, DAY]);
});
