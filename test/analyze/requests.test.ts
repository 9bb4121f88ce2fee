import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { summariseRequests } from '../../src/analyze/requests/request-summary.js';
import { requestTables } from '../../src/report/analyze/request-tables.js';
import { inWords } from '../../src/report/text/render.js';
import { traceFromEvents } from '../../src/trace/events.js';
import { DAY, groupsOf, mean } from '../model/parts/archive/small-archive.js';

const read = (day, user, request, file, volume, size = 100) => ({ time: day * DAY, user, request, file, volume, size });
const LOG = [
  read(0, 'ann', 'r1', 'a', 'x'),
  read(0, 'bob', 'r2', 'c', 'y', 5000),
  read(0, 'ann', 'r1', 'b', 'x'),
  read(0, 'ann', 'r1', 'd', 'y'),
  { time: DAY, file: 'home', user: 'ann' },
  read(3, 'ann', 'r3', 'a', 'x'),
  read(9, 'ann', 'r4', 'c', 'y', 5000),
  read(9, 'ann', 'r4', 'e', 'y'),
];
const summaryOf = (events, batchRows) => summariseRequests(traceFromEvents(events, batchRows));

describe('the summary of requests', () => {
  test('matches a log worked by hand', async () => {
    expect(await summaryOf(LOG)).toMatchObject({
      references: 7,
      requests: 4,
      filesPerRequest: {
        mean: 1.75,
        median: 1.5,
        max: 3,
        bins: [
          { from: 1, to: 1, count: 2, share: 0.5 },
          { from: 2, to: 2, count: 1 },
          { from: 3, to: 4, count: 1 },
        ],
      },
      volumesPerRequest: { mean: 1.25, max: 2 },
      withinThreeDaysShare: 0.5,
      busiestVolumes: [
        { volume: 'y', references: 4, share: 4 / 7 },
        { volume: 'x', references: 3 },
      ],
      repeatShare: 2 / 7,
      sameUserShare: 0.5,
      meanDaysBetweenReferences: 6,
      repeatsBySize: [
        { fromBytes: 64, references: 5, repeatShare: 0.2, sameUserShare: 1 },
        { fromBytes: 4096, references: 2, repeatShare: 0.5, sameUserShare: 0 },
      ],
      repeatsByDelay: [
        { fromDays: 2, toDays: 4, repeats: 1, sameUserShare: 1 },
        { fromDays: 8, toDays: 16, repeats: 1, sameUserShare: 0 },
      ],
      busiestUsers: [
        { user: 'ann', requests: 3, references: 6, repeatShare: 1 / 3 },
        { user: 'bob', requests: 1, repeatShare: 0, sameUserShare: null },
      ],
    });
  });

  test('agrees with a naive count on any log, deletes and reused request numbers too', async () => {
    const row = fc.record({
      op: fc.constantFrom('read', 'read', 'write', 'create', 'delete'),
      file: fc.nat(6),
      user: fc.constantFrom('ann', 7),
      request: fc.constantFrom(1, 2, 'three'),
      volume: fc.constantFrom(1, 'x', 'y'),
    });
    const property = fc.asyncProperty(fc.array(row, { maxLength: 60, size: 'max' }), async (rows) => {
      const events = rows.map((fields, time) => ({ ...fields, time }));
      const isReference = (event) => event?.op === 'read' || event?.op === 'write';
      const references = events.filter(isReference);
      const summary = await summaryOf(events, 7);
      expect(summary === null).toBe(references.length === 0);
      if (!summary) return;
      const requests = groupsOf(references, ({ user, request }) => `${user} ${request}`);
      const before = ({ time, file }) => events.slice(0, time).findLast((other) => other.file === file);
      expect(summary.requests).toBe(requests.length);
      expect(summary.volumesPerRequest.mean).toBe(mean(requests.map((own) => groupsOf(own, (e) => e.volume).length)));
      expect(summary.repeatShare).toBe(references.map(before).filter(isReference).length / references.length);
    });
    await fc.assert(property, { seed: 1994, numRuns: 60 });
  });

  test('is null without requests and volumes, and has what it can with one of them', async () => {
    const only = (...fields) =>
      summaryOf(LOG.map((event) => Object.fromEntries(['time', 'file', ...fields].map((key) => [key, event[key]]))));
    expect(await only('user')).toBeNull();
    expect(await only('request')).toMatchObject({ requests: 4, volumesPerRequest: null, sameUserShare: null });
    const ofVolumes = await only('volume');
    expect(ofVolumes).toMatchObject({ volumes: 2, filesPerRequest: null, busiestUsers: [] });
    expect(inWords({ details: () => requestTables(ofVolumes) })).not.toMatch(/in a request|NaN|null/);
  });

  test("prints its tables, and a volume's name as text", async () => {
    const summary = await summaryOf([...LOG, read(10, 'bob', 'r5', 'f', '\x1b[2J')]);
    const text = inWords({ details: () => requestTables(summary) });
    expect(text).toMatch(/Files in a request +mean 1\.6, median 1, most 3/);
    expect(text).toMatch(/4 KiB +2 +50% +0%/);
    expect(text).toMatch(/\\x1b\[2J +1 +12\.5%/);
  });
});
