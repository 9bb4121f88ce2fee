import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTrace } from '../../src/trace/read.js';
import { allEvents } from '../helpers/events.js';
import { awkwardEvents } from './sample-events.js';
import { written } from './written.js';

test.each(['a.csv', 'a.csv.gz', 'a.jsonl', 'a.parquet'])('%s reads back to the same events', (name) =>
  fc.assert(
    fc.asyncProperty(awkwardEvents, async (events) => {
      expect(await allEvents(await readTrace((await written(events, name)).path))).toEqual(events);
    }),
    { seed: 1, numRuns: 60 },
  ),
);
