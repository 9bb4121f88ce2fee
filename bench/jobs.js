// The jobs that users run, and their inputs. `node bench/jobs.js FOLDER [TIMES]` writes the inputs, to profile a job on.
import { copyFileSync, createWriteStream, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { eventsOf, writeTrace } from '../dist/index.js';
import { mix32, RandomStream } from '../dist/support/random.js';
import { TRACES } from './sampling.js';
import { zipfTrace } from './zipf-trace.js';

const DAY = 86_400;
const DANDI = join(TRACES, 'dandi-2025.csv.gz');

/** Each input is made at `times` its size, and its jobs are measured in `lru` replays on a disk of `capacity`. */
export const INPUTS = [
  {
    title: '3 million Zipf reads of 2 million files',
    file: 'zipf.oracleGeneral',
    capacity: '4GiB',
    make: (path, times) => writeTrace(zipfTrace({ reads: 3e6 * times, files: 2e6, seconds: DAY }), path),
    jobs: {
      plan: 'plan --miss-ratio 50%',
      report: 'report -o report.html',
      fit: 'fit -o fitted.json',
      'lru-curve': 'replay --policy lru',
      'fifo-curve': 'replay --policy fifo',
    },
  },
  {
    title: 'The DANDI log',
    file: 'dandi-2025.csv.gz',
    capacity: '10TB',
    isReal: true,
    isMissing: !existsSync(DANDI),
    make: (path) => copyFileSync(DANDI, path),
    jobs: {
      'dandi-fit': 'fit -o fitted.json',
      'dandi-rules': 'plan --hierarchy s3-standard --access-time 5s',
      'dandi-switch': 'plan --hierarchy s3-standard --at-once',
    },
  },
  {
    title: '500,000 reads of 100,000 large files by 100 users',
    file: 'archive.csv',
    capacity: '10TB',
    make: (path, times) => writeCsv(path, ['user'], archiveReads(5e5 * times)),
    jobs: {
      drives: 'plan --hierarchy disk-lto9 --capacity 10TB --find drives --tail-access-time 15m --percentile 95',
      backtest: 'backtest',
    },
  },
  {
    title: '50,000 objects and 1,000 prefix rules',
    file: 'bucket.csv',
    capacity: '100GB',
    make: async (path, times) => {
      writeFileSync(join(path, '..', 'rules.json'), JSON.stringify(prefixRules(1000 * times)));
      await writeCsv(path, ['born'], bucketLog(1000 * times));
    },
    jobs: { 'prefix-rules': 'plan --hierarchy rules.json --access-time 5s' },
  },
];

function writeCsv(path, further, events) {
  const columns = ['time', 'op', 'file', 'size', ...further];
  async function* lines() {
    yield `${columns}\n`;
    for await (const event of events) yield `${columns.map((column) => event[column])}\n`;
  }
  return pipeline(lines, createWriteStream(path));
}

async function* archiveReads(reads) {
  const random = RandomStream.named('1', 'users');
  for await (const { time, file, size } of eventsOf(zipfTrace({ reads, files: 1e5, seconds: 30 * DAY })))
    yield { time, op: 'read', file, size: size * 25_000, user: `u${Math.floor(100 * random.next())}` };
}

/** Half a year of a bucket that starts with every object, and in which each prefix has a popularity of its own. */
function* bucketLog(prefixes) {
  const [objects, reads, start, seconds] = [50_000, 100_000, 1_704_067_200, 180 * DAY];
  const random = RandomStream.named('1', 'bucket');
  const object = (rank) => ({
    file: `p${Math.floor((rank / objects) * prefixes)}/${rank}`,
    size: 2 ** (16 + ((mix32(rank + 1) >>> 0) % 14)),
  });
  for (let rank = 0; rank < objects; rank++)
    yield { time: start, op: 'present', ...object(rank), born: start - Math.floor(730 * DAY * random.next()) };
  for (let read = 0; read < reads; read++) {
    const time = start + Math.floor((read / reads) * seconds);
    yield { time, op: 'read', ...object(Math.floor(objects * random.next() ** 4)) };
  }
}

function prefixRules(count) {
  const rule = (_, at) => ({
    ID: `p${at}`,
    Filter: { Prefix: `p${at}/` },
    Status: 'Enabled',
    Transitions: [{ Days: 30 * (1 + (at % 3)), StorageClass: 'STANDARD_IA' }],
  });
  return { Rules: Array.from({ length: count }, rule) };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder, times = 1] = process.argv.slice(2);
  mkdirSync(folder, { recursive: true });
  for (const { file, make, isMissing } of INPUTS) if (!isMissing) await make(join(folder, file), Number(times));
}
