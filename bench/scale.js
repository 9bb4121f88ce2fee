// How time and memory follow the size of the site and the length of the trace.
import { generate, loadProfile } from '../dist/index.js';
import { Op } from '../dist/trace/batch.js';
import { FILETIDE, printHead, printRow, start, timed } from './process.js';

const USERS = 707;
const DAYS = 384;
/** Half of the site's tracks. */
const TRACKS_PER_USER = 32;

const workloadFlags = (users, days) => ['slac-1977', '--users', String(users), '--days', String(days)];
const replayFlags = (users) => ['--policy', 'lru', '--capacity', `${users * TRACKS_PER_USER}tracks`, '--json'];
const count = (value) => Math.round(value).toLocaleString('en-US');

/** Counted in a run of its own, outside the timing. */
async function census(users, days) {
  let [events, live, peakFiles] = [0, 0, 0];
  for await (const { length, op } of generate(await loadProfile('slac-1977', { users, days })).rows()) {
    events += length;
    for (let row = 0; row < length; row++) {
      if (op[row] === Op.delete) live--;
      else if (op[row] > Op.write) peakFiles = Math.max(peakFiles, ++live);
    }
  }
  return { events, peakFiles };
}

async function generateAndReplay(title, sizes) {
  printHead(title, 'Users', 'Days', 'Events', 'Most live files', 'Time', 'Time an event', 'Peak memory');
  for (const [users, days] of sizes) {
    const { events, peakFiles } = await census(users, days);
    const { seconds, mebibytes } = await timed([
      ...FILETIDE,
      'replay',
      '--profile',
      ...workloadFlags(users, days),
      ...replayFlags(users),
    ]);
    const perEvent = `${count((seconds / events) * 1e9)} ns`;
    printRow(
      count(users),
      count(days),
      count(events),
      count(peakFiles),
      `${seconds.toFixed(1)} s`,
      perEvent,
      `${count(mebibytes)} MiB`,
    );
  }
}

export function scale() {
  const sizes = [1, 10, 100].map((times) => [USERS * times, DAYS]);
  return generateAndReplay('slac-1977, generated and replayed through lru', [
    ...sizes,
    [USERS, DAYS * 10],
    [USERS * 10, DAYS * 10],
  ]);
}

export function crowd() {
  return generateAndReplay('20 million live files', [[3_700_000, 2]]);
}

export async function billion() {
  const [users, days] = [USERS * 100, 6400];
  const source = start([...FILETIDE, 'generate', ...workloadFlags(users, days)], { keepOutput: false });
  const sink = start([...FILETIDE, 'replay', '-', ...replayFlags(users)], { stdin: source.child.stdout });
  source.child.stdout.destroy();
  const [made, replayed] = await Promise.all([source.finished, sink.finished]);
  printHead(
    'A billion events through a pipe',
    'Users',
    'Days',
    'References',
    'Time',
    'Memory of generate',
    'Memory of replay',
  );
  const [{ references }] = JSON.parse(replayed.output).results;
  printRow(
    count(users),
    count(days),
    count(references),
    `${count(replayed.seconds)} s`,
    `${count(made.mebibytes)} MiB`,
    `${count(replayed.mebibytes)} MiB`,
  );
}
