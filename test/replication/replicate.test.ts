import fc from 'fast-check';
import { expect, it } from 'vitest';
import { replicate } from '../../src/replication/replicate.js';
import { sum } from '../../src/support/arrays.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { naiveCounts } from './naive.js';

/** Rows such as `read f a`: the operation, the file, and the cell of `column`. */
function traceOf(rows, column = 'site') {
  return traceFromEvents(
    rows.map((row) => row.split(' ')).map(([op, file, cell], time) => ({ time, op, file, [column]: cell })),
  );
}

it('counts a small trace as by hand', async () => {
  const rows = ['present f a', 'read f b', 'read f b', 'read f a', 'write f c', 'write f a', 'read f b', 'present g d'];
  const { results } = await replicate(traceOf(rows), {
    protocols: ['remote,polling,broadcast,multicast,voting:R=1,W=4'],
  });
  expect(
    results.map(({ protocol, operations, transfers, messages }) => [protocol, operations, transfers, messages]),
  ).toEqual([
    ['remote', 6, 4, 0],
    ['polling', 6, 3, 3],
    ['broadcast', 6, 3, 3],
    ['multicast', 6, 3, 1],
    ['voting:R=1:W=4', 6, 6, 0],
  ]);
});

it('agrees with naive protocols on random traces with creates and deletes', async () => {
  const ops = [...Array(8).fill('read'), 'write', 'write', 'create', 'delete', 'present'];
  const row = fc.record({ op: fc.constantFrom(...ops), file: fc.nat(4), site: fc.nat(999) });
  const property = fc.asyncProperty(
    fc.array(row, { minLength: 1, maxLength: 300, size: 'max' }),
    fc.constantFrom(2, 5, 70),
    fc.record({ server: fc.constantFrom(undefined, undefined, 1), warmup: fc.constantFrom(0, 0, 30) }),
    async (rows, count, { server, warmup }) => {
      const events = rows.map(({ op, file, site }, time) => {
        const isBlank = site > 700 && op !== 'read' && op !== 'write';
        return { time, op, file, site: isBlank ? '' : site % count };
      });
      const protocols = ['remote,polling,broadcast,multicast,voting,voting:r=1,voting:w=1'];
      const { results } = await replicate(traceFromEvents(events, 17), {
        protocols,
        server: server?.toString(),
        warmup,
      });
      for (const result of results) {
        const expected = naiveCounts(events, result.protocol.split(':')[0], result.parameters, { server, warmup });
        expect(result.sites).toEqual(expected.sites);
        for (const count of ['operations', 'transfers', 'messages', 'replicas'])
          expect(result[count]).toBe(sum(expected.sites.map((site) => site[count])));
        expect(result.meanReplicas * result.operations).toBeNear(expected.replicasFound, 5e-7);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

it('deals users to sites in turn, passing over a server', async () => {
  const trace = traceOf(['read f ann', 'read f bob', 'read f cy', 'read f ann', 'read f di'], 'user');
  const dealt = async (options) => {
    const [{ sites, transfers }] = (await replicate(trace, { protocols: ['remote'], ...options })).results;
    return [sites.map(({ operations }) => operations), transfers];
  };
  expect(await dealt({ sites: 3 })).toEqual([[3, 1, 1], 2]);
  expect(await dealt({ sites: 3, server: '0' })).toEqual([[0, 3, 2], 5]);
});

it('has no analytic values for a trace without operations', async () => {
  const { results, model } = await replicate(traceOf(['present f a']), { protocols: ['remote'] });
  expect(results).toMatchObject([{ operations: 0, analyticTransfersPerOperation: null }]);
  expect(model).toEqual({ sites: 1, readShare: 0, primaryShare: 0, locality: 0 });
});

it.each([
  [['read f'], {}, /needs a "site" column/],
  [['read f a'], { sites: 4 }, /needs a "user" column/],
  [['read f a'], { server: '' }, /empty name/],
  [['read f a'], { sites: 1 }, /from 2 to/],
  [['read f a', 'read g '], {}, /"g" at time 1 has an empty "site"/],
  [['read f a'], { protocols: ['poling'] }, /Did you mean "polling"/],
  [['read f a', 'read f b'], { protocols: ['voting:r=1:w=1'] }, /r=1 and w=1 among 2 sites/],
  [['read f a', 'read f b'], { protocols: ['voting:w=3'] }, /at most 2/],
])('refuses %j with %j', (rows, options, message) =>
  expect(replicate(traceOf(rows), options)).rejects.toThrow(message),
);
