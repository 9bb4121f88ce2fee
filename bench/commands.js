// The commands that users run, as whole processes with their defaults, over the time of one `lru` replay.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { INPUTS } from './jobs.js';
import { FILETIDE, middle, printHead, printRow, timed } from './process.js';

const START_UP_ROUNDS = 21;

/** `--only fit` runs one row, and `--only short` leaves out the inputs of ten times the size, on which a job runs once. */
export async function commands({ folder, repeats, only = [] }) {
  const named = only.filter((name) => name !== 'short');
  const cost = ({ seconds, mebibytes }) => `${seconds.toFixed(2)} s, ${Math.round(mebibytes)} MiB`;
  const over = (run, base) => (run.seconds / base.seconds).toFixed(1);
  for (const { title, file, capacity, make, jobs, isReal, isMissing } of INPUTS) {
    const chosen = Object.keys(jobs).filter((name) => named.length === 0 || named.includes(name));
    if (chosen.length === 0) continue;
    if (isMissing) {
      console.log(`\n${title} is left out. Set FILETIDE_TRACES to the folder of the real traces.`);
      continue;
    }
    const lines = [`replay --policy lru --capacity ${capacity}`, ...chosen.map((name) => jobs[name])];
    const timesAt = async (times, rounds) => {
      await make(join(folder, file), times);
      const words = lines.map((line) => [...FILETIDE, ...line.split(' ').toSpliced(1, 0, file)]);
      const runs = await inTurns(words, rounds, folder);
      rmSync(join(folder, file));
      return runs;
    };
    const short = await timesAt(1, repeats);
    const long = isReal || only.includes('short') ? undefined : await timesAt(10, 1);
    printHead(title, 'Job', 'Time', 'In `lru` replays', 'At ten times the size', 'Times as long');
    for (const [at, line] of lines.entries()) {
      const longer = long ? [cost(long[at]), over(long[at], short[at])] : ['', ''];
      printRow(`\`${line}\``, cost(short[at]), over(short[at], short[0]), ...longer);
    }
  }
}

export async function startUp({ folder }) {
  writeFileSync(join(folder, 'three.csv'), 'time,op,file,size\n1,read,a,10\n2,read,b,20\n3,read,a,10\n');
  const lines = ['replay three.csv --policy lru --capacity 1MB', '--help'];
  const words = [[process.execPath, '-e', '0'], ...lines.map((line) => [...FILETIDE, ...line.split(' ')])];
  const [bare, ...runs] = await inTurns(words, START_UP_ROUNDS, folder);
  printHead('Start-up', 'Job', 'Time', 'Over `node -e 0`');
  for (const [at, { seconds }] of runs.entries())
    printRow(`\`${lines[at]}\``, `${Math.round(seconds * 1000)} ms`, (seconds / bare.seconds).toFixed(1));
}

/** The median run of each command. They take turns, so that a drift in the machine's speed falls on all alike. */
async function inTurns(commands, rounds, cwd) {
  const runs = commands.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [at, command] of commands.entries()) runs[at].push(await timed(command, { cwd }));
  return runs.map(middle);
}
