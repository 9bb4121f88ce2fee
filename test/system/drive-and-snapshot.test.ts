import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTrace } from '../../src/trace/readers/read.js';
import { filetide, filetideJson, scratchFolder } from '../helpers/cli.js';
import { allEvents } from '../helpers/events.js';
import { liveFiles } from '../snapshot/trees.js';

test("a driven directory snapshots back to the trace's live files", async () => {
  const cwd = scratchFolder();
  const eventsIn = async (name) => allEvents(await readTrace(join(cwd, name)));
  filetide(['generate', 'slac-1977', '--days', '30', '-o', 'month.csv'], { cwd });
  const scaled = (await eventsIn('month.csv')).map((event) => ({ ...event, size: event.size / 100 }));
  const starting = scaled.filter(({ op }) => op === 'present');
  const drive = ['drive', 'month.csv', '--dir', 'tree', '--size-scale', '0.01', '--keep-dates'];
  const snapshot = ['snapshot', 'tree', '-o', 'seen.csv'];

  filetideJson([...drive, '--populate'], { cwd });
  filetideJson(snapshot, { cwd });
  const byName = (events) => Object.fromEntries(events.map(({ file, size, born, seen }) => [file, [size, born, seen]]));
  expect(starting.length).toBeGreaterThan(1000);
  expect(byName(await eventsIn('seen.csv'))).toEqual(byName(starting));

  expect(filetideJson(drive, { cwd }).operations).toBe(scaled.length - starting.length);
  filetideJson(snapshot, { cwd });
  expect(liveFiles(await eventsIn('seen.csv'))).toEqual(liveFiles(scaled));
});
