// What a tape library costs a replay, and what each fast path saves beside the two-tier hierarchy that it stands for.
import { join } from 'node:path';
import { writeTrace } from '../dist/index.js';
import { FILETIDE, middle, printHead, printRow, timed } from './process.js';
import { zipfTrace } from './zipf-trace.js';

const READS = 5_000_000;
const FILES = 500_000;
const CAPACITY = ['--capacity', '1GiB'];
/** Some 2.6 million recalls of 199 s each: 6,000 days of a drive. */
const DAYS = 400;

const hierarchy = (name, ...changes) => [
  '--hierarchy',
  name,
  ...changes.flatMap((change) => ['--hierarchy-set', change]),
];
const seconds = (run) => `${run.seconds.toFixed(1)} s`;

/** The median run of each job. They take turns, so that a drift in the machine's speed touches all alike. */
async function inTurns(folder, repeats, jobs) {
  const path = join(folder, 'engines.csv');
  await writeTrace(zipfTrace({ reads: READS, files: FILES, seconds: DAYS * 86_400 }), path);
  const runs = jobs.map(() => []);
  for (let turn = 0; turn < repeats; turn++) {
    for (const [at, flags] of jobs.entries())
      runs[at].push(await timed([...FILETIDE, 'replay', path, ...flags, '--json']));
  }
  return runs.map(middle).map((run) => ({ ...run, result: JSON.parse(run.output).results[0] }));
}

export async function tape({ folder, repeats }) {
  const drives = [64, 20, 4];
  const [without, ...withLibrary] = await inTurns(folder, repeats, [
    [...hierarchy('disk-lto9', 'tiers.tape.library=null'), ...CAPACITY],
    ...drives.map((count) => [...hierarchy('disk-lto9'), ...CAPACITY, '--drives', String(count)]),
  ]);
  printHead('disk-lto9 with its library', 'Drives', 'Offered load', 'Time', 'Without it', 'Times as long');
  for (const run of withLibrary) {
    const { library } = run.result.tiers[1];
    const slowdown = run.seconds / without.seconds;
    printRow(library.drives, library.offeredLoad.toFixed(2), seconds(run), seconds(without), slowdown.toFixed(2));
  }
}

export async function paths({ folder, repeats }) {
  const tiers = hierarchy('disk-tape');
  const byRule = hierarchy(
    'disk-tape',
    'tiers.disk.capacity=null',
    'tiers.disk.policy=null',
    'tiers.tape.rule.idle=7d',
    'firstMetIn=tape',
  );
  const pairs = [
    ['`lru`', ['--policy', 'lru', ...CAPACITY], [...tiers, ...CAPACITY]],
    [
      'A plain disk, under `s3-fifo`',
      ['--policy', 's3-fifo', ...CAPACITY],
      [...tiers, '--policy', 's3-fifo', ...CAPACITY],
    ],
    ['`threshold`', ['--policy', 'threshold:days=7'], byRule],
  ];
  const runs = await inTurns(
    folder,
    repeats,
    pairs.flatMap(([, ...both]) => both),
  );
  printHead('Fast paths', 'Path', 'Time', 'As two tiers', 'Times as fast');
  for (const [at, [name]] of pairs.entries()) {
    const [fast, core] = runs.slice(2 * at);
    if (fast.result.misses !== core.result.misses) throw new Error(`${name} misses otherwise than two tiers do.`);
    printRow(name, seconds(fast), seconds(core), (core.seconds / fast.seconds).toFixed(1));
  }
}
