// The drives that samples ask for, beside those that the whole workload needs.
import { join } from 'node:path';
import { generate, loadProfile, readTrace } from '../dist/index.js';
import { allowingForChance, isTooNearToTell, MOST_DRIVES_TRIED } from '../dist/plan/drive-search.js';
import { layoutsToPlan } from '../dist/plan/plan.js';
import { shortfall } from '../dist/plan/target.js';
import { settingsOf } from '../dist/replay/replay-settings.js';
import { withTapeLogs } from '../dist/replay/tiers/run-layouts.js';
import { Extent } from '../dist/trace/extent.js';
import { withSample } from '../dist/trace/sampling/sample.js';
import { printHead, printRow } from './process.js';
import { IN_FOLDERS, TRACES } from './sampling.js';
import { zipfTrace } from './zipf-trace.js';

const RATES = [0.05, 0.005];
const SEEDS = ['21', '22', '23'];
/** Targets for the mean wait, as multiples of the shortest that the whole workload allows. */
const TARGETS = [1.25, 2, 4, 10];

const generated = async (source, changes) => generate({ ...(await loadProfile(source)), ...changes });
const site = (facts) => generated({ facts, days: 15 });
/** Each with the disk in front of its tapes. */
const WORKLOADS = {
  'slac-1977': ['30%', () => generated('slac-1977', { days: 28, sizeUnit: 7.2e8, users: { count: 7000 } })],
  'facts-1PB': ['10%', () => site({ users: 50, files: '200K', bytes: '1PB', medianSize: '20MB', cold: '50%:90d' })],
  scattered: [0, async () => zipfTrace({ reads: 5e4, files: 1e5, seconds: 10 * 86_400 })],
  folders: ['30%', () => generated(IN_FOLDERS)],
  'dandi-2025': ['10%', () => readTrace(join(TRACES, 'dandi-2025.csv.gz'), { columns: 'file=class+file' })],
  'facts-3PB': ['15%', () => site({ users: 200, files: '300K', bytes: '3PB', medianSize: '1GB', cold: '60%:90d' })],
  'facts-10PB': ['15%', () => site({ users: 500, files: '2M', bytes: '10PB', medianSize: '200MB', cold: '60%:90d' })],
  'facts-500TB': ['8%', () => site({ users: 30, files: '100K', bytes: '500TB', medianSize: '2GB', cold: '40%:30d' })],
  'hpc-archive': ['5%', () => generated('hpc-archive', { days: 30 })],
  'physics-disk': ['10%', () => generated('physics-disk', { days: 30 })],
};

/** Lends `use` the trace's result at any number of drives. */
async function withResults(trace, layouts, use) {
  const settings = await settingsOf({ policies: [] }, [], trace);
  const { peakLiveBytes } = await Extent.of(trace);
  return withTapeLogs({ layouts, settings, peakLiveBytes }, trace, ([{ withDrives }]) => {
    const known = new Map();
    const at = async (drives) => (await withDrives([drives]))[0];
    return use((drives) => known.get(drives) ?? known.set(drives, at(drives)).get(drives));
  });
}

/** Infinity if no number will do. */
async function fewest(at, target) {
  if (shortfall(await at(MOST_DRIVES_TRIED), target) > 0) return Infinity;
  let [low, high] = [0, 1];
  while (shortfall(await at(high), target) > 0) [low, high] = [high, 2 * high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (shortfall(await at(middle), target) > 0) low = middle;
    else high = middle;
  }
  return high;
}

async function trialsOf(name) {
  const [capacity, make] = WORKLOADS[name];
  const trace = await make();
  const layouts = (await layoutsToPlan({ hierarchies: ['disk-lto9'], capacities: [capacity] })).map((layout) =>
    allowingForChance(layout),
  );
  return withResults(trace, layouts, async (whole) => {
    const { mean } = (await whole(MOST_DRIVES_TRIED)).accessTime;
    const trials = [];
    const answer = (sample) => async (at) => {
      for (const target of TARGETS.map((times) => ({ accessTime: times * mean }))) {
        const [needed, drives] = [await fewest(whole, target), await fewest(at, target)];
        const isCautioned = isTooNearToTell(await at(MOST_DRIVES_TRIED), target);
        const overTarget = drives < needed ? (await whole(drives)).accessTime.mean / target.accessTime : 0;
        trials.push({ sample, needed, drives, isCautioned, overTarget });
      }
    };
    for (const sample of RATES) {
      for (const seed of SEEDS)
        await withSample(trace, { sample, seed }, (own) => withResults(own, layouts, answer(sample)));
    }
    return trials;
  });
}

/** `--only` names workloads. */
export async function sampledDrives({ only = Object.keys(WORKLOADS) }) {
  const columns = ['Right', 'Too few', 'Worst wait', 'Too many', 'By at most', 'None will do', 'Cautioned'];
  printHead('Drives from samples', 'Workload', 'Drives needed', 'Sample', ...columns);
  for (const name of only) {
    const all = await trialsOf(name);
    for (const sample of RATES) {
      const trials = all.filter((trial) => trial.sample === sample);
      const errors = trials.map(({ drives, needed }) => drives - needed);
      const count = (holds) => trials.filter((trial, at) => holds(errors[at], trial)).length;
      const needs = trials.map(({ needed }) => needed);
      const worst = Math.max(...trials.map(({ overTarget }) => overTarget));
      printRow(
        name,
        `${Math.min(...needs)} to ${Math.max(...needs)}`,
        `${sample * 100}%`,
        count((error) => error === 0),
        count((error) => error < 0),
        worst > 0 ? worst.toFixed(2) : '',
        count((error) => error > 0 && error < Infinity),
        Math.max(0, ...errors.filter(Number.isFinite)),
        count((error) => error === Infinity),
        count((_, { isCautioned }) => isCautioned),
      );
    }
  }
}
