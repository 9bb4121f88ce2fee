// Each policy's cost an event at ten times the files. A scan of the files would grow tenfold; a logarithm by a fifth,
// and more where the larger run no longer fits the processor's cache.
import { replay } from '../dist/index.js';
import { POLICIES } from '../dist/replay/policies/index.js';
import { Extent } from '../dist/trace/extent.js';
import { Recording } from '../dist/trace/recording.js';
import { middle, printHead, printRow } from './process.js';
import { zipfTrace } from './zipf-trace.js';

const FILES = [100_000, 1_000_000];
const READS_PER_FILE = 5;
const DAYS = 40;
/** A run this long evens out the machine's swings by itself, and is made only once. */
const LONG_RUN_SECONDS = 5;

/** `--only` names policies. Each is also set beside `lru`, whose runs take turns with its own. */
export async function growth({ repeats, only }) {
  process.env.FILETIDE_THREADS = '1';
  const runs = [];
  for (const files of FILES) {
    const reads = files * READS_PER_FILE;
    const trace = await Recording.of(zipfTrace({ reads, files, seconds: DAYS * 86_400 }), 2 ** 31);
    await trace.lookAhead();
    runs.push({ trace, reads, capacity: Math.round((await Extent.of(trace)).peakLiveBytes / 4) });
  }
  printHead(
    'Time an event, by event, on a disk of a quarter of the bytes',
    'Policy',
    '100,000 files',
    '1,000,000 files',
    'Growth',
    'Times `lru`',
  );
  for (const { name } of POLICIES) {
    if (only && !only.includes(name)) continue;
    // The first runs only warm the compiler.
    for (const policy of [name, 'lru']) await timeOf(policy, runs[0]);
    const rounds = [[], [], []];
    for (let round = 0; round < repeats; round++) {
      rounds[0].push(await timeOf(name, runs[0]));
      rounds[1].push(await timeOf(name, runs[1]));
      rounds[2].push(await timeOf('lru', runs[1]));
      if (rounds[1][0].seconds > LONG_RUN_SECONDS) break;
    }
    const [small, large, lru] = rounds.map((times) => middle(times).nanoseconds);
    const ratios = [large / small, large / lru].map((ratio) => ratio.toFixed(1));
    printRow(`\`${name}\``, `${Math.round(small)} ns`, `${Math.round(large)} ns`, ...ratios);
  }
  for (const { trace } of runs) trace.close();
  delete process.env.FILETIDE_THREADS;
}

async function timeOf(policy, { trace, reads, capacity }) {
  const began = performance.now();
  await replay(trace, { policies: [policy], capacities: [capacity] });
  const seconds = (performance.now() - began) / 1000;
  return { seconds, nanoseconds: (seconds / reads) * 1e9 };
}
