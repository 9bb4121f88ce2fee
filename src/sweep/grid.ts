import { dirname, resolve } from 'node:path';
import { cautionOfExtrapolation } from '../model/parts/fitted/scale.js';
import { choosePolicies } from '../replay/choose-policies.js';
import { isPolicyFile } from '../replay/load-policy.js';
import { isScanned } from '../snapshot/open-trace.js';
import { checkpoint } from '../support/abort.js';
import { type Fields, locateDocument } from '../support/documents.js';
import { InputError } from '../support/errors.js';
import { isLoadedStale } from '../support/import-file.js';
import { localPath } from '../support/local-path.js';
import { noteInputs } from '../support/output-guard.js';
import { importedPackages, withOwnImports } from '../support/own-imports.js';
import { DEFAULT_SEED, seedSeries } from '../support/random.js';
import { reportStep, tell } from '../support/running-call.js';
import { parseSpecs } from '../support/specs.js';
import { parseDuration } from '../support/units.js';
import { parseSampleRate } from '../trace/sampling/chances.js';
import { loadProfile } from '../verify/open-profile.js';
import { installedVersions } from './build.js';
import type { Cell } from './cell.js';
import { digestsAfter, filesUnder, type InputState, inputState, scanDigest } from './fingerprint.js';
import { readSweepFile } from './sweep-file.js';
import { DEFAULT_CAPACITIES, type SweepFile } from './sweep-schema.js';

/** Where a row of the table lies in the grid. */
export interface Coordinates {
  /** The profile or trace, as the sweep file names it. */
  workload: string;
  /** null for a trace. */
  users: number | null;
  days: number | null;
  /** The value of each varied profile field, by its path. */
  set: Fields;
  policy: string;
}

export interface Grid {
  /** Each group's cells differ only in their seed. */
  groups: { at: Coordinates; cells: Cell[] }[];
}

interface Workload {
  at: Omit<Coordinates, 'policy'>;
  source: Cell['workload'];
  /** What its events depend on. */
  identity: unknown;
  seeds: string[];
  inputs: InputState[];
}

/** Lays out the cells of a sweep file. A wrong name or setting is refused here, before any cell runs. */
export async function layOutGrid(path: string, sampleInstead?: number): Promise<Grid> {
  const sweep = await readSweepFile(path);
  const folder = dirname(resolve(path));
  const { step = 'event', weekdays = false, seeds: seedAxis = 1 } = sweep;
  const warmup = parseDuration(sweep.warmup ?? '0');
  const seeds = typeof seedAxis === 'number' ? seedSeries(DEFAULT_SEED, seedAxis) : [...new Set(seedAxis.map(String))];
  const policies = await policiesOf(sweep, folder);
  const workloads = [
    ...(await profileWorkloads(sweep, folder, seeds)),
    ...(await traceWorkloads(sweep, folder, seeds)),
  ];
  const rate = sampleInstead ?? parseSampleRate(sweep.sample ?? 1);
  const groups: Grid['groups'] = [];
  const settings = { step, warmup, weekdays };
  for (const workload of workloads) {
    const keyOf = digestsAfter(workload.identity);
    // Several seeds give a range by themselves.
    const sampled = rate < 1 ? [{ sample: rate, range: workload.seeds.length === 1 }] : [];
    for (const { label, policy, capacities, inputs: policyFiles, packages } of policies) {
      const digests = [...policyFiles.map(({ digest }) => digest), ...packages];
      const inputs = [...workload.inputs, ...policyFiles];
      const cells: Cell[] = [];
      for (const seed of workload.seeds) {
        await checkpoint();
        const key = keyOf(seed, label, digests, capacities, step, warmup, weekdays, ...sampled);
        cells.push({ key, workload: workload.source, seed, policy, capacities, inputs, ...settings, ...sampled[0] });
      }
      groups.push({ at: { ...workload.at, policy: label }, cells });
    }
  }
  return { groups };
}

function policiesOf({ policies, capacities = DEFAULT_CAPACITIES, step = 'event' }: SweepFile, folder: string) {
  return Promise.all(
    parseSpecs(policies).map(async ({ text, name }) => {
      const file = isPolicyFile(name) ? resolve(folder, name) : undefined;
      const policy = (file ?? name) + text.slice(name.length);
      const [chosen] = await choosePolicies([policy], step);
      const modules = file ? withOwnImports(file) : [];
      const stale = modules.find(isLoadedStale);
      if (stale) throw new InputError(`${stale} has changed since this program loaded it. Start the program again.`);
      const inputs = await Promise.all(modules.map(inputState));
      const packages = modules.flatMap((module) => installedVersions(module, importedPackages(module)));
      return {
        label: text,
        policy,
        inputs,
        packages,
        capacities: chosen.policy.holdTime ? [] : capacities.map(String),
      };
    }),
  );
}

async function profileWorkloads(sweep: SweepFile, folder: string, seeds: string[]): Promise<Workload[]> {
  const settings = Object.entries(sweep.set ?? {}).reduce<Fields[]>(
    (combinations, [field, values]) =>
      combinations.flatMap((others) => values.map((value) => ({ ...others, [field]: value }))),
    [{}],
  );
  const sizes = (sweep.users ?? [undefined]).flatMap((users) =>
    (sweep.days ?? [undefined]).map((days) => ({ users, days })),
  );
  const variants = (sweep.profiles?.length ?? 0) * settings.length * sizes.length;
  const workloads: Workload[] = [];
  for (const name of sweep.profiles ?? []) {
    for (const changes of settings.flatMap((set) => sizes.map((size) => ({ set, ...size })))) {
      await checkpoint();
      // Only a great many take long enough to be worth a phase.
      if (variants > 100) reportStep('Checking the profiles', workloads.length, variants);
      const loaded = await loadProfile(locateDocument('profile', 'profiles', name, folder), changes);
      const { expected: _, description: __, $schema: ___, ...profile } = loaded;
      cautionOfExtrapolation(profile);
      const at = { workload: name, users: profile.users.count, days: profile.days, set: changes.set };
      workloads.push({ at, source: { profile }, identity: profile, seeds, inputs: [] });
    }
  }
  return workloads;
}

function traceWorkloads({ traces = [] }: SweepFile, folder: string, seeds: string[]): Promise<Workload[]> {
  return Promise.all(
    traces.map(async (name) => {
      const trace = resolve(folder, localPath(name));
      noteInputs([trace]);
      const scan = await isScanned(trace, {}).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(`${error.message} A sweep takes no flags, so convert the folder first.`);
      });
      if (scan) tell(`Scanning the files in ${trace}.`);
      const inputs = scan ? [] : [await inputState(trace)];
      // A file of the folder may be a link to one outside it.
      if (!scan) noteInputs(filesUnder(trace));
      return {
        at: { workload: name, users: null, days: null, set: {} },
        source: { trace, ...(scan && { scan }) },
        identity: scan ? await scanDigest(trace) : inputs[0].digest,
        seeds: seeds.slice(0, 1),
        inputs,
      };
    }),
  );
}
