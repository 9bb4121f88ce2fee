// Each policy's cost an event at ten times the files. A scan of the files would grow tenfold; a logarithm by a fifth,
// and more where the larger run no longer fits the processor's cache.
import { replay } from '../dist/index.js';
import { POLICIES } from '../dist/migration/policies/index.js';
import { Extent } from '../dist/trace/extent.js';
import { Recording } from '../dist/trace/recording.js';
import { printHead, printRow } from './process.js';
import { zipfTrace } from './zipf-trace.js';

const FILES = [100_000, 1_000_000];
const READS_PER_FILE = 5;
const DAYS = 40;

export async function growth({ only }) {
  process.env.FILETIDE_THREADS = '1';
  const runs = [];
  for (const files of FILES) {
    const reads = files * READS_PER_FILE;
    const trace = await Recording.of(zipfTrace({ reads, files, seconds: DAYS * 86_400 }), 2 ** 31);
    trace.lookAhead();
    runs.push({ trace, reads, capacity: Math.round((await Extent.of(trace)).peakLiveBytes / 4) });
  }
  printHead(
    'Time an event, by event, on a disk of a quarter of the bytes',
    'Policy',
    '100,000 files',
    '1,000,000 files',
    'Growth',
  );
  for (const { name } of POLICIES) {
    if (only && !only.includes(name)) continue;
    const costOf = async ({ trace, reads, capacity }) => {
      const began = performance.now();
      await replay(trace, { policies: [name], capacities: [capacity] });
      return ((performance.now() - began) / reads) * 1e6;
    };
    // The first run only warms the compiler.
    await costOf(runs[0]);
    const [small, large] = [await costOf(runs[0]), await costOf(runs[1])];
    printRow(`\`${name}\``, `${Math.round(small)} ns`, `${Math.round(large)} ns`, (large / small).toFixed(1));
  }
  for (const { trace } of runs) trace.close();
  delete process.env.FILETIDE_THREADS;
}
