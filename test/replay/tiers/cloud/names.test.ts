import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { replayHierarchy } from '../../../../src/replay/tiers/replay-hierarchy.js';
import { readTrace } from '../../../../src/trace/readers/read.js';
import { scratchFolder } from '../../../helpers/cli.js';
import { bill, GIB, on, until } from '../bills.js';

const expiring = (Prefix) => ({ Rules: [{ Status: 'Enabled', Prefix, Expiration: { Days: 1 } }] });

test.each([
  ['logs/', 'logs/a data/logs/b logs2/c', undefined, 1, false],
  ['logs/', 'bkt/logs/a bkt/logs/b bkt/data/c', undefined, 2, false],
  ['logs/', '/logs/a /data/b', undefined, 1, false],
  ['logs/', 's3://bkt/logs/a s3://bkt/data/b', undefined, 1, false],
  ['été/', 'bkt/été/a bkt/ete/b', undefined, 1, false],
  ['20', '2024 1999 20x', undefined, 2, false],
  ['logs/', 'logs/logs/a logs/data/b', undefined, 1, true],
  ['logs/', 'one/logs/a two/logs/b', undefined, 2, true],
  ['logs/', 'one/logs/a two/logs/b', 'two', 1, false],
  ['logs/', 'logs/logs/a logs/data/b', false, 2, false],
  ['', 'one/a two/b', 's3://two/', 1, false],
  ['', 'one/a two/b', 'three', 0, true],
  ['log/', 'bkt/logs/a', undefined, 0, true],
])('the prefix %j among %j with the bucket %j covers %i', async (prefix, names, bucket, expired, isCautioned) => {
  const events = [...names.split(' ').map((name) => on(0, 'create', GIB, name)), until(5)];
  const { lifecycle, cautions } = await bill(expiring(prefix), events, {
    hierarchySet: bucket === undefined ? {} : { bucket },
  });
  expect([lifecycle.expired, cautions.includes('unmatched-rule')]).toEqual([expired, isCautioned]);
});

test("a deleted file's rules do not pass to the file that takes its id", async () => {
  const events = [on(0, 'create', GIB, 'logs/a'), on(2, 'delete', 0, 'logs/a'), on(3, 'read', GIB, 'data/b'), until(9)];
  expect((await bill(expiring('logs/'), events)).lifecycle).toMatchObject({ expired: 1, expiredReads: 0 });
});

test("an S3 log's bucket is never taken for a prefix", async () => {
  const path = join(scratchFolder(), 'access.log');
  const put = (day) =>
    `own logs [0${day}/Jan/2024:00:00:00 +0000] 192.0.2.1 usr R${day} REST.PUT.OBJECT k${day} "PUT /k${day} HTTP/1.1" 200 - - 9 1 1 "-" "cli" -\n`;
  writeFileSync(path, put(1) + put(5));
  const [{ lifecycle }] = await replayHierarchy(await readTrace(path), { hierarchies: [expiring('logs/')] });
  expect(lifecycle).toMatchObject({ expired: 0, namesBeginWithBucket: true });
});
