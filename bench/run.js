// npm run bench -- [peer] [commands] [start-up] [forecast] [foresight] [years] [switching] [scale] [growth] [tape] [paths] [random] [drive] [formats] [buckets] [listings] [long-listing] [crowd] [billion] [fidelity] [sampling] [sampled-drives] [sampled-billion] [--repeats N] [--only JOB] [--clones FOLDER]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buckets } from './buckets.js';
import { commands, startUp } from './commands.js';
import { drive } from './drive.js';
import { paths, tape } from './engines.js';
import { fidelity } from './fidelity.js';
import { forecast } from './forecast.js';
import { foresight } from './foresight.js';
import { formats } from './formats.js';
import { growth } from './growth.js';
import { listings, longListing } from './listings.js';
import { peer } from './peer.js';
import { random } from './random.js';
import { sampledDrives } from './sampled-drives.js';
import { sampledBillion, sampling } from './sampling.js';
import { billion, crowd, scale } from './scale.js';
import { switching } from './switching.js';
import { years } from './years.js';

const BENCHMARKS = {
  peer,
  commands,
  'start-up': startUp,
  forecast,
  foresight,
  years,
  switching,
  scale,
  growth,
  tape,
  paths,
  random,
  drive,
  formats,
  buckets,
  listings,
  'long-listing': longListing,
  crowd,
  billion,
  fidelity,
  sampling,
  'sampled-drives': sampledDrives,
  'sampled-billion': sampledBillion,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { repeats: { type: 'string' }, only: { type: 'string', multiple: true }, clones: { type: 'string' } },
});
const names =
  positionals.length > 0 ? positionals : ['peer', 'commands', 'start-up', 'forecast', 'scale', 'growth', 'tape'];
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Use: ${Object.keys(BENCHMARKS).join(', ')}.`);

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
const folder = mkdtempSync(join(tmpdir(), 'filetide-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
process.on('SIGINT', () => process.exit(130));
for (const name of names) {
  // libCacheSim's time swings widely.
  const repeats = Number(values.repeats ?? (name === 'peer' ? 5 : 3));
  await BENCHMARKS[name]({ folder, repeats, only: values.only, clones: values.clones });
}
