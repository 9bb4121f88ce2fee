// How far samples are off, how often their ranges hold, and what a plan on a billion events takes.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generate, loadProfile, plan, readTrace, replay, replayHierarchy } from '../dist/index.js';
import { isWithin } from '../dist/support/range.js';
import { mean } from '../dist/support/statistics.js';
import { formatSize } from '../dist/support/units.js';
import { Extent } from '../dist/trace/extent.js';
import { withRecording } from '../dist/trace/recording.js';
import { withSample } from '../dist/trace/sampling/sample.js';
import { FILETIDE, printHead, printRow, start, timed } from './process.js';
import { zipfTrace } from './zipf-trace.js';

const POLICIES = ['lru', 's3-fifo'];
const ZIPF_DISKS = [28, 29, 30, 31, 32, 33].map((power) => 2 ** power);
const DISK_SHARES = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5];
const SEEDS = { zipf: 20, real: 10, groups: 5 };
export const TRACES = process.env.FILETIDE_TRACES ?? fileURLToPath(new URL('../../shared/traces', import.meta.url));
const REAL = {
  'nasa-1995.tsv.gz': {},
  'cloudphysics.oracleGeneral.zst': {},
  'dandi-2025.csv.gz': {},
  'facebook-2010-jobs.tsv.gz': { columns: 'time=2,size=4,file=7' },
  'apache-combined.log.gz': {},
  'ibm-object-store.csv': {},
};

/** 200 TB in folders of about 30 files, which are read whole. */
export const IN_FOLDERS = {
  days: 30,
  users: { count: 20 },
  tree: { files: { type: 'lognormal', median: 20, sigma: 1 }, alike: { size: 0.5, use: 1 } },
  classes: { data: { startingFiles: 2000, size: { type: 'lognormal', median: 3e9, sigma: 1 }, rate: 0.02 } },
};
const asLog = (trace) => ({ ...trace, workload: undefined, sampled: undefined });
const generated = async (source, changes) => generate(await loadProfile(source, changes));
const GROUPED = {
  dandi: () => readTrace(join(TRACES, 'dandi-2025.csv.gz'), { columns: 'file=class+file' }),
  'folders-log': async () => asLog(await generated(IN_FOLDERS)),
  folders: () => generated(IN_FOLDERS),
  'backup-server': () => generated('backup-server'),
};

const percent = (share) => `${(share * 100).toFixed(1)}%`;
const heldOf = (trials) => `${trials.filter(({ held }) => held).length} of ${trials.length}`;

/** Each result's `field` beside the exact one, for every seed. `ask` gives the same list of results on any trace. */
async function trialsOf(ask, exact, field, sample, seeds = SEEDS.real) {
  const bySeed = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const results = await ask({ sample, seed });
    bySeed.push(
      results.map((result, at) => ({
        policy: result.policy,
        error: Math.abs(result[field] - exact[at][field]),
        relative: Math.abs(result[field] / exact[at][field] - 1),
        width: result.range[field]?.[1] - result.range[field]?.[0],
        held: field in result.range && isWithin(exact[at][field], result.range[field]),
      })),
    );
  }
  return bySeed;
}

async function eventsKept(trace, sample) {
  const { events } = await withSample(trace, { sample }, (own) => Extent.of(own));
  return percent(events / trace.events);
}

async function onZipf(trace) {
  const ask = (how) => replay(trace, { policies: POLICIES, capacities: ZIPF_DISKS, ...how });
  const bySeed = await trialsOf(ask, await ask({}), 'missRatio', 0.01, SEEDS.zipf);
  const title = `A 1% sample of the benchmark's trace, ${await eventsKept(trace, 0.01)} of its events`;
  printHead(title, 'Policy', 'Mean error', "Worst seed's mean", 'Worst point', 'Mean width of a range', 'Ranges held');
  for (const policy of POLICIES) {
    const own = bySeed.map((trials) => trials.filter((trial) => trial.policy === policy));
    const means = own.map((trials) => mean(trials.map(({ error }) => error)));
    const worst = Math.max(...own.flat().map(({ error }) => error));
    const figures = [mean(means), Math.max(...means), worst, mean(own.flat().map(({ width }) => width))];
    printRow(`\`${policy}\``, ...figures.map((figure) => figure.toFixed(4)), heldOf(own.flat()));
  }
}

async function onReal(name, trace) {
  const { peakLiveBytes } = await Extent.of(trace);
  const capacities = DISK_SHARES.map((share) => Math.round(share * peakLiveBytes));
  const curves = (how) => replay(trace, { policies: POLICIES, capacities, ...how });
  const exact = await curves({});
  // The target is halfway down the exact curve of lru.
  const missRatio = (exact[0].missRatio + exact[DISK_SHARES.length - 1].missRatio) / 2;
  const disk = (how) => plan(trace, { policy: 'lru', missRatio, ...how });
  const bill = (how) => replayHierarchy(trace, { hierarchy: 's3-intelligent-tiering', ...how });
  const [exactDisk, exactBill] = [await disk({}), await bill({})];
  for (const sample of [0.01, 0.1]) {
    const misses = (await trialsOf(curves, exact, 'missRatio', sample)).flat();
    const others = [
      (await trialsOf(disk, exactDisk, 'capacity', sample)).flat(),
      (await trialsOf(bill, exactBill, 'costPerMonth', sample)).flat(),
    ];
    printRow(
      name,
      `${sample * 100}%`,
      await eventsKept(trace, sample),
      mean(misses.map(({ error }) => error)).toFixed(4),
      heldOf(misses),
      ...others.flatMap((trials) => [percent(mean(trials.map(({ relative }) => relative))), heldOf(trials)]),
    );
  }
}

/** Misses, mounts and waits under disk-lto9, where files are used together. */
async function onGrouped(name, trace) {
  const ask = async (how) => (await replayHierarchy(trace, { hierarchy: 'disk-lto9', capacity: '30%', ...how }))[0];
  const fields = {
    misses: (own) => own.misses,
    mounts: (own) => own.mounts,
    'accessTime.mean': (own) => own.accessTime.mean,
  };
  const exact = await ask({ range: false });
  for (const sample of [0.01, 0.1]) {
    const results = [];
    for (let seed = 1; seed <= SEEDS.groups; seed++) results.push(await ask({ sample, seed }));
    const cells = Object.entries(fields).flatMap(([field, read]) => [
      mean(results.map((result) => read(result) / read(exact))).toFixed(2),
      heldOf(results.map(({ range }) => ({ held: isWithin(read(exact), range[field]) }))),
    ]);
    printRow(name, `${sample * 100}%`, ...cells);
  }
}

async function grouped(names) {
  printHead(
    'Samples over the exact figure',
    'Workload',
    'Sample',
    'Misses',
    'Held',
    'Mounts',
    'Held',
    'Mean wait',
    'Held',
  );
  for (const name of names) {
    const trace = await GROUPED[name]();
    await (trace.workload ? onGrouped(name, trace) : withRecording(trace, (log) => onGrouped(name, log)));
  }
}

/** `--only` names zipf, real, or workloads of `GROUPED`. */
export async function sampling({ only = ['zipf', 'real', ...Object.keys(GROUPED)] }) {
  const names = only.filter((name) => name in GROUPED && (name !== 'dandi' || existsSync(TRACES)));
  if (names.length > 0) await grouped(names);
  if (only.includes('zipf')) await withRecording(zipfTrace({ reads: 20e6, files: 2e6, seconds: 86_400 }), onZipf);
  if (!only.includes('real')) return;
  if (!existsSync(TRACES))
    return console.log('\nSet FILETIDE_TRACES to the folder of the real traces for their table.');
  const columns = ['Miss ratio error', 'Held', 'Disk error', 'Held', 'Bill error', 'Held'];
  printHead('Samples of real traces', 'Trace', 'Sample', 'Events kept', ...columns);
  for (const [name, options] of Object.entries(REAL))
    await withRecording(await readTrace(join(TRACES, name), options), (trace) => onReal(name, trace));
}

export async function sampledBillion({ only = ['pipe', 'profile'] }) {
  printHead('`plan --sample` on a billion events', 'Workload', 'References', 'Disk', 'Range', 'Time', 'Memory');
  const print = (title, { output, seconds, mebibytes }) => {
    const { capacity, range, replay: replayed } = JSON.parse(output).results.find(({ policy }) => policy === 'lru');
    const ends = range.capacity.map(formatSize).join(' to ');
    const cost = [`${Math.round(seconds)} s`, `${Math.round(mebibytes)} MiB`];
    printRow(title, replayed.references.toLocaleString('en'), formatSize(capacity), ends, ...cost);
  };
  const question = ['--sample', '0.1%', '--policy', 'lru,s3-fifo', '--json'];
  if (only.includes('pipe')) {
    const stream = [process.execPath, fileURLToPath(new URL('zipf-stream.js', import.meta.url)), '1e9', '1e8'];
    const source = start(stream, { keepOutput: false });
    const sink = start([...FILETIDE, 'plan', '-', '--miss-ratio', '50%', ...question], { stdin: source.child.stdout });
    source.child.stdout.destroy();
    print('100 million files, through a pipe', (await Promise.all([source.finished, sink.finished]))[1]);
  }
  if (only.includes('profile')) {
    const workload = ['--profile', 'slac-1977', '--users', '1200000'];
    print(
      '`slac-1977`, 1.2 million users',
      await timed([...FILETIDE, 'plan', ...workload, '--miss-ratio', '5%', ...question]),
    );
  }
}
