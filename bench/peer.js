// Whole processes, side by side with libCacheSim when CACHESIM names its cachesim binary.
import { join, resolve } from 'node:path';
import { writeTrace } from '../dist/index.js';
import { FILETIDE, middle, printHead, printRow, timed } from './process.js';
import { zipfTrace } from './zipf-trace.js';

const DISK = [4 * 2 ** 30];
const SIXTEEN_DISKS = Array.from({ length: 16 }, (_, index) => (index + 1) * 2 ** 29);
const CSV_COLUMNS = 'time-col=1,obj-id-col=3,obj-size-col=4,has-header=true';

// The three newer policies have details that their descriptions leave open, so they need only come close.
const JOBS = [
  { title: '`lru`, oracleGeneral', policy: 'lru', peer: 'lru' },
  { title: '`lru`, CSV', policy: 'lru', peer: 'lru', csv: CSV_COLUMNS },
  { title: '`lru` at 16 capacities', policy: 'lru', peer: 'lru', disks: SIXTEEN_DISKS },
  { title: '`s3-fifo`', policy: 's3-fifo', peer: 's3fifo', tolerance: 0.02 },
  { title: '`gdsf`', policy: 'gdsf', peer: 'gdsf', tolerance: 0.02 },
  { title: '`arc`', policy: 'arc', peer: 'arc', tolerance: 0.02 },
];

/** Users for whom slac-1977 has a little over 20 million events. */
const GENERATED_USERS = 23_000;

export async function peer({ folder, repeats, only }) {
  const cachesim = process.env.CACHESIM && resolve(process.env.CACHESIM);
  const trace = zipfTrace({ reads: 20e6, files: 2e6, seconds: 86_400 });
  const [binary, csv] = [join(folder, 'zipf.oracleGeneral'), join(folder, 'zipf.csv')];
  await writeTrace(trace, binary);
  await writeTrace(trace, csv);

  printHead(
    'Beside libCacheSim',
    'Job',
    'filetide',
    'libCacheSim',
    'Times as fast',
    'Share of its memory',
    'Miss ratios',
  );
  let firstRow;
  for (const { title, policy, peer: peerPolicy, csv: columns, disks = DISK, tolerance = 0.0001 } of JOBS) {
    if (only && !only.includes(title.replaceAll('`', ''))) continue;
    const ownCommand = [
      ...FILETIDE,
      'replay',
      columns ? csv : binary,
      '--policy',
      policy,
      '--capacity',
      disks.join(),
      '--json',
    ];
    const input = columns ? [csv, 'csv'] : [binary, 'oracleGeneral'];
    const peerCommand = [
      cachesim,
      ...input,
      peerPolicy,
      disks.join(),
      '--num-thread=2',
      ...(columns ? ['-t', columns] : []),
    ];
    const [ownRuns, peerRuns] = [[], []];
    for (let repeat = 0; repeat < repeats; repeat++) {
      ownRuns.push(await timed(ownCommand));
      if (cachesim) peerRuns.push(await timed(peerCommand, { cwd: folder }));
    }
    const [own, theirs] = [middle(ownRuns), middle(peerRuns)];
    firstRow ??= theirs;
    const ratios = JSON.parse(own.output).results.map(({ missRatio }) => missRatio);
    const agreement = theirs ? checkAgreement(title, ratios, theirs.output, tolerance) : ratios[0].toFixed(4);
    printRow(title, ...comparison(own, theirs), agreement);
  }
  if (only) return;

  const generated = join(folder, 'slac.csv');
  const runs = [];
  for (let repeat = 0; repeat < repeats; repeat++) {
    runs.push(await timed([...FILETIDE, 'generate', 'slac-1977', '--users', String(GENERATED_USERS), '-o', generated]));
  }
  const lines = Number.parseInt((await timed(['wc', '-l', generated])).output, 10);
  printRow(
    `Generate ${(lines / 1e6).toFixed(1)} million events to CSV, beside the first row`,
    ...comparison(middle(runs), firstRow),
    '',
  );

  const helps = [];
  for (let repeat = 0; repeat < 9; repeat++) helps.push(await timed([...FILETIDE, '--help']));
  printRow('`--help`', `${middle(helps).seconds.toFixed(2)} s`, '', '', '', '');
}

function comparison(own, theirs) {
  const cost = ({ seconds, mebibytes }) => `${seconds.toFixed(1)} s, ${Math.round(mebibytes)} MiB`;
  if (!theirs) return [cost(own), '', '', ''];
  return [
    cost(own),
    cost(theirs),
    (theirs.seconds / own.seconds).toFixed(1),
    (own.mebibytes / theirs.mebibytes).toFixed(2),
  ];
}

function checkAgreement(title, own, peerOutput, tolerance) {
  const theirs = [...peerOutput.matchAll(/req, miss ratio ([\d.]+)/g)].map((match) => Number(match[1]));
  if (theirs.length !== own.length || own.some((ratio, index) => Math.abs(ratio - theirs[index]) > tolerance)) {
    throw new Error(`${title}: the miss ratios differ.\nfiletide: ${own.join(' ')}\nlibCacheSim: ${theirs.join(' ')}`);
  }
  return own.length > 1 ? `all ${own.length} agree` : `${own[0].toFixed(4)}; ${theirs[0].toFixed(4)}`;
}
