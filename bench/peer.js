// Whole processes, side by side with libCacheSim when CACHESIM names its cachesim binary, and with an earlier filetide
// when EARLIER_FILETIDE names a built checkout of it.
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeTrace } from '../dist/index.js';
import { FILETIDE, middle, printHead, printRow, timed } from './process.js';
import { zipfTrace } from './zipf-trace.js';

const DISK = [4 * 2 ** 30];
const SIXTEEN_DISKS = Array.from({ length: 16 }, (_, index) => (index + 1) * 2 ** 29);
const CSV_COLUMNS = 'time-col=1,obj-id-col=3,obj-size-col=4,has-header=true';

// The three newer policies have details that their descriptions leave open, so they need only come close.
const REPLAYS = {
  lru: { title: '`lru`, oracleGeneral', policy: 'lru' },
  csv: { title: '`lru`, CSV', policy: 'lru', isCsv: true },
  capacities: { title: '`lru` at 16 capacities', policy: 'lru', disks: SIXTEEN_DISKS },
  's3-fifo': { title: '`s3-fifo`', policy: 's3-fifo', tolerance: 0.02 },
  gdsf: { title: '`gdsf`', policy: 'gdsf', tolerance: 0.02 },
  arc: { title: '`arc`', policy: 'arc', tolerance: 0.02 },
};
const JOBS = [...Object.keys(REPLAYS), 'generate'];

/** Users for whom slac-1977 has a little over 20 million events. */
const GENERATED_USERS = 18_700;

/** Each is one run's median time over another's. */
const RATIOS = [
  { title: '`lru`: times as fast as libCacheSim', run: 'peer lru', over: 'lru' },
  { title: '`lru`: times as fast as the earlier filetide', run: 'earlier lru', over: 'lru' },
  { title: "`lru`: share of the earlier filetide's memory", run: 'lru', over: 'earlier lru', of: 'mebibytes' },
  { title: '`arc`: times as fast as libCacheSim', run: 'peer arc', over: 'arc' },
  { title: '`gdsf`: times as fast as libCacheSim', run: 'peer gdsf', over: 'gdsf' },
  { title: '`lru` on CSV, over the time on oracleGeneral', run: 'csv', over: 'lru' },
  { title: "Generating, over libCacheSim's time for `lru`", run: 'generate', over: 'peer lru' },
];

/** `--only` takes the names in `JOBS`. CSV and generating are measured against `lru`, and so bring it along. */
export async function peer({ folder, repeats, only = JOBS }) {
  const jobs = JOBS.filter((job) => only.includes(job) || (job === 'lru' && /csv|generate/.test(only.join())));
  if (jobs.length === 0) throw new Error(`peer has no job "${only.join()}". Use: ${JOBS.join(', ')}.`);
  const trace = zipfTrace({ reads: 20e6, files: 2e6, seconds: 86_400 });
  await writeTrace(trace, join(folder, 'zipf.oracleGeneral'));
  if (jobs.includes('csv')) await writeTrace(trace, join(folder, 'zipf.csv'));

  // All take turns, so that a drift in the machine's speed falls on both sides of each ratio.
  const commands = jobs.flatMap(commandsOf);
  const runs = commands.map(() => []);
  for (let round = 0; round < repeats; round++) {
    for (const [at, [name, command]] of commands.entries()) {
      if (name === 'generate') rmSync(join(folder, 'slac.csv'), { force: true });
      runs[at].push(await timed(command, { cwd: folder }));
    }
  }
  const medians = Object.fromEntries(commands.map(([name], at) => [name, middle(runs[at])]));

  printHead(
    `Beside libCacheSim, medians of ${repeats}`,
    'Job',
    'filetide',
    'libCacheSim',
    'Times as fast',
    'Miss ratios',
  );
  for (const job of jobs.filter((name) => REPLAYS[name])) {
    const [own, theirs] = [medians[job], medians[`peer ${job}`]];
    const speed = theirs ? (theirs.seconds / own.seconds).toFixed(1) : '';
    printRow(REPLAYS[job].title, cost(own), cost(theirs), speed, agreement(REPLAYS[job], own, theirs));
  }
  const earlier = medians['earlier lru'];
  if (earlier) printRow('`lru`, the earlier filetide', cost(earlier), '', '', agreement(REPLAYS.lru, earlier));
  if (medians.generate) {
    const lines = Number.parseInt((await timed(['wc', '-l', join(folder, 'slac.csv')])).output, 10);
    printRow(`Generate ${(lines / 1e6).toFixed(1)} million events to CSV`, cost(medians.generate), '', '', '');
  }
  const helps = [];
  for (let repeat = 0; repeat < 9; repeat++) helps.push(await timed([...FILETIDE, '--help']));
  printRow('`--help`', `${middle(helps).seconds.toFixed(2)} s`, '', '', '');
  printRatios(medians);
}

/** The runs that a job takes, each with its name. */
function commandsOf(job) {
  if (job === 'generate')
    return [[job, [...FILETIDE, 'generate', 'slac-1977', '--users', String(GENERATED_USERS), '-o', 'slac.csv']]];
  const { CACHESIM, EARLIER_FILETIDE } = process.env;
  const { policy, isCsv, disks = DISK } = REPLAYS[job];
  const format = isCsv ? 'csv' : 'oracleGeneral';
  const replay = ['replay', `zipf.${format}`, '--policy', policy, '--capacity', disks.join(), '--json'];
  const commands = [[job, [...FILETIDE, ...replay]]];
  if (CACHESIM) {
    const simulation = [`zipf.${format}`, format, policy.replace('-', ''), disks.join(), '--num-thread=2'];
    commands.push([`peer ${job}`, [resolve(CACHESIM), ...simulation, ...(isCsv ? ['-t', CSV_COLUMNS] : [])]]);
  }
  if (EARLIER_FILETIDE && job === 'lru')
    commands.push(['earlier lru', [process.execPath, resolve(EARLIER_FILETIDE, 'bin/run.js'), ...replay]]);
  return commands;
}

function cost(run) {
  return run ? `${run.seconds.toFixed(1)} s, ${Math.round(run.mebibytes)} MiB` : '';
}

function agreement({ title, tolerance = 0.0001 }, ownRun, peerRun) {
  const own = JSON.parse(ownRun.output).results.map(({ missRatio }) => missRatio);
  if (!peerRun) return own[0].toFixed(4);
  const theirs = [...peerRun.output.matchAll(/req, miss ratio ([\d.]+)/g)].map((match) => Number(match[1]));
  if (theirs.length !== own.length || own.some((ratio, index) => Math.abs(ratio - theirs[index]) > tolerance)) {
    throw new Error(`${title}: the miss ratios differ.\nfiletide: ${own.join(' ')}\nlibCacheSim: ${theirs.join(' ')}`);
  }
  return own.length > 1 ? `all ${own.length} agree` : `${own[0].toFixed(4)}; ${theirs[0].toFixed(4)}`;
}

function printRatios(medians) {
  const measured = RATIOS.filter(({ run, over }) => medians[run] && medians[over]);
  if (measured.length > 0) printHead('Ratios of the medians', 'Ratio', 'Measured');
  for (const { title, run, over, of = 'seconds' } of measured) {
    printRow(title, (medians[run][of] / medians[over][of]).toFixed(2));
  }
}
