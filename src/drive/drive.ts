import { InputError } from '../support/errors.js';
import { DEFAULT_SEED } from '../support/random.js';
import { raiseCaution } from '../support/running-call.js';
import { checkSbatchOptions } from '../support/slurm.js';
import { formatNumber } from '../support/units.js';
import { withLastingIds } from '../trace/lasting-ids.js';
import { type Recording, withRecording } from '../trace/recording.js';
import type { Trace } from '../trace/trace.js';
import { checkScript } from './check-script.js';
import { demandOf, sizesIfKilled } from './demand.js';
import { checkResult, type DriveResult, summary } from './drive-result.js';
import { Holdings } from './holdings.js';
import { Ledger, NO_STYLE } from './ledger.js';
import { markerOf } from './marker.js';
import type { Stage } from './player.js';
import { type Performance, perform } from './players.js';
import type { Script } from './steps.js';
import type { Target } from './target.js';
import { TraceScript } from './trace-script.js';

export const DEFAULT_CONCURRENCY = 4;
const MOST_THREADS = 256;
const MOST_REQUESTS = 4096;

export interface DriveOptions {
  /** How many operations may be under way at once, on each node. */
  concurrency?: number;
  /** Keep to the trace's times, this many times faster. As fast as possible unless given. */
  speed?: number;
  /** Multiplies every size. */
  sizeScale?: number;
  /** Only lay down the files that are there when the trace starts. */
  populate?: boolean;
  /** Play only so many seconds of the trace, from where the last such run ended. */
  next?: number;
  /** Give starting files the trace's own dates, rather than the same ages as of now. */
  keepDates?: boolean;
  seed?: string;
  /** These two are those of the target's last run unless given. */
  compress?: number;
  dedupe?: number;
  check?: boolean;
  clean?: boolean;
  /** Only for the result: the target sees to it. */
  direct?: boolean;
  /** How many nodes to play from, and options for sbatch. */
  slurm?: number;
  sbatch?: readonly string[];
}

type Outcome = Performance & Pick<DriveResult, 'nodes' | 'cleaned'>;

interface Run {
  outcome: Outcome;
  holdings: Holdings;
  warnings: string[];
  next?: DriveResult['next'];
}

const FIRST_STYLE = { compress: 1, dedupe: 0 };
const NOTHING_DONE: Outcome = { tallies: [], populateSeconds: 0, seconds: 0, nodes: null, cleaned: null };
const NO_STEPS: Script = { firstTime: 0, from: 0, counts: { populate: 0, play: 0 }, async *steps() {} };

/** Plays a trace onto a target, which must be new, empty, or drive's own. Without one, it only checks or cleans. */
export async function drive(
  trace: Trace | undefined,
  target: Target,
  options: DriveOptions = {},
): Promise<DriveResult> {
  checkOptions(options, target, trace !== undefined);
  const run = await (trace ? playTrace(trace, target, options) : checkOrClean(target, options));
  const { holdings, warnings, next = null } = run;
  const { tallies, seconds, populateSeconds, nodes, cleaned } = run.outcome;
  const totals = summary(tallies, seconds, options.speed !== undefined);
  const reason = target.whyMayBeCached?.(totals);
  if (reason) raiseCaution({ kind: 'page-cache', words: reason });
  const hosts = new Set(nodes?.map(({ host }) => host)).size;
  if (nodes && hosts < nodes.length)
    warnings.push(`Slurm ran the ${nodes.length} tasks on ${hosts === 1 ? 'one node' : `${hosts} nodes`}.`);
  if (options.clean && !cleaned) warnings.push('Nothing was removed, so that the differences can be looked into.');
  if (cleaned?.others && holdings.ledger.head.hasUnlistedFiles) {
    warnings.push(
      `An earlier release made ${target.name}, and kept no list of its files. Name their trace beside --clean to remove them.`,
    );
  }
  return {
    directory: target.name,
    ...totals,
    populateSeconds,
    check: options.check ? checkResult(tallies, holdings.ledger) : null,
    next,
    cleaned,
    nodes,
    direct: options.direct ?? false,
    mayBeCached: reason !== undefined,
    warnings,
  };
}

function checkOptions(options: DriveOptions, target: Target, hasTrace: boolean): void {
  const { concurrency = DEFAULT_CONCURRENCY, populate, check, clean } = options;
  const most = target.blocks ? MOST_THREADS : MOST_REQUESTS;
  if (concurrency > most)
    throw new InputError(`The concurrency is ${concurrency}. It must be a whole number from 1 to ${most}.`);
  checkSbatchOptions(options.sbatch ?? []);
  const paced = (['speed', 'next'] as const).find((name) => options[name]);
  if (populate && paced) throw new InputError(`--populate plays no events, so it takes no --${paced}.`);
  if (populate && check)
    throw new InputError('--populate reads nothing. Afterwards, --check without a trace reads all.');
  if (!hasTrace && (populate || paced)) throw new InputError(`--${paced ?? 'populate'} needs a trace.`);
  if (!hasTrace && !check && !clean) throw new InputError('Without a trace, drive can only check or clean.');
}

async function playTrace(trace: Trace, target: Target, options: DriveOptions): Promise<Run> {
  const { populate = false, check = false, clean = false } = options;
  const look = async () => {
    const holdings = await Holdings.of(target);
    holdings.refuseSpecialFiles();
    return holdings;
  };
  // Where looking is free, a target is refused before a long trace is read.
  const early = target.confirm ? undefined : await look();
  return withRecording(withLastingIds(trace), async (recording) => {
    if (target.confirm) {
      const none = Holdings.none(target);
      // Which part comes next is not known yet, so all of them are counted.
      const whole = await scriptFor(recording, target, none, { ...options, next: undefined });
      await target.confirm(demandOf(none, { script: whole, check, clean }));
    }
    const holdings = early ?? (await look());
    const { ledger } = holdings;
    const { head } = ledger;
    const warnings = leftoverWarnings(target, holdings, options);
    const script = await scriptFor(recording, target, holdings, options);
    const outcome = await carryOut(target, holdings, script, options, async (work) => {
      // The marker comes first: a target's rules for names may be found out from it.
      if (!holdings.marker) await target.writeMarker(markerOf(new Ledger()));
      await holdings.placeNewFiles();
      if (populate) head.bookmark = undefined;
      if (holdings.others.size === 0) head.hasUnlistedFiles = undefined;
      await target.writeMarker(markerOf(ledger, await sizesIfKilled(ledger, { script, check, clean })));
      const performed = await work().catch(async (error) => {
        // The marker that is there is safe, and the fault that led here is the one to report.
        await target.writeMarker(markerOf(ledger)).catch(() => {});
        throw error;
      });
      head.styles[head.style].commonBlocks = script.commonBlocks;
      head.bookmark = script.bookmark ?? head.bookmark;
      await target.writeMarker(markerOf(ledger));
      return performed;
    });
    const next = script.bookmark && { time: script.bookmark.until, eventsLeft: script.eventsLeft };
    return { outcome, holdings, warnings, next };
  });
}

function lastStyleOf({ head }: Ledger): typeof FIRST_STYLE {
  return head.styles[head.style] ?? FIRST_STYLE;
}

function scriptFor(trace: Recording, target: Target, holdings: Holdings, options: DriveOptions): Promise<TraceScript> {
  const { populate = false, check = false, next } = options;
  const { ledger } = holdings;
  const { bookmark, hasUnlistedFiles = false } = ledger.head;
  const last = lastStyleOf(ledger);
  const { seed = DEFAULT_SEED, compress = last.compress, dedupe = last.dedupe } = options;
  ledger.useStyle({ seed, compress, dedupe });
  const sizeScale = options.sizeScale ?? (next && bookmark ? bookmark.sizeScale : 1);
  const ignoresCase = hasUnlistedFiles && target.nameRules().ignoresCase;
  return TraceScript.of(trace, holdings, { sizeScale, populate, check, next, ignoresCase });
}

function leftoverWarnings({ name }: Target, { fileCount, ledger }: Holdings, options: DriveOptions): string[] {
  if (fileCount === 0) return [];
  const last = lastStyleOf(ledger);
  const { populate, next, compress = last.compress, dedupe = last.dedupe } = options;
  const warnings: string[] = [];
  if (!(next && ledger.head.bookmark) && !options.clean) {
    warnings.push(
      `${name} held ${formatNumber(fileCount)} files of an earlier run. Those that this run did not need are as they were.`,
    );
  }
  if (!populate && (compress !== last.compress || dedupe !== last.dedupe))
    warnings.push(
      'The new --compress or --dedupe holds only for what this run wrote. --populate writes the rest anew.',
    );
  return warnings;
}

async function checkOrClean(target: Target, options: DriveOptions): Promise<Run> {
  await target.confirm?.({ forEach: async () => {} });
  const holdings = await Holdings.of(target);
  const { ledger, others } = holdings;
  if (!options.check) {
    for (let file = 0; file < ledger.count; file++) holdings.believeListing(file);
    const outcome = holdings.marker
      ? await carryOut(target, holdings, NO_STEPS, options)
      : { ...NOTHING_DONE, cleaned: { files: 0, bytes: 0, others: 0 } };
    return { outcome, holdings, warnings: [] };
  }
  holdings.refuseSpecialFiles();
  const script = checkScript(ledger);
  if (script.counts.play === 0)
    throw new InputError(`There is nothing to check, since drive knows the contents of no file in ${target.name}.`);
  const unknown = script.unknown + (ledger.head.hasUnlistedFiles ? others.size : 0);
  const skipped = `Files not checked, since an earlier release wrote them, or a run that was cut short: ${formatNumber(unknown)}.`;
  return {
    outcome: await carryOut(target, holdings, script, options),
    holdings,
    warnings: unknown > 0 ? [skipped] : [],
  };
}

/** Has the run approved, and does it with the target to itself. `recorded` keeps the marker true around the work. */
async function carryOut(
  target: Target,
  holdings: Holdings,
  script: Script,
  options: DriveOptions,
  recorded = (work: () => Promise<Outcome>) => work(),
): Promise<Outcome> {
  const { check = false, clean = false } = options;
  await target.approve(demandOf(holdings, { script, check, clean }));
  return target.use(async () => {
    await holdings.requireUnchanged();
    const outcome = await recorded(() => performAnywhere(target, holdings.ledger, script, options));
    // Files that differ are evidence.
    const differs = outcome.tallies.some(({ differingReads }) => differingReads > 0);
    return clean && !differs ? { ...outcome, cleaned: await removeOwn(target, holdings) } : outcome;
  });
}

async function performAnywhere(
  target: Target,
  ledger: Ledger,
  script: Script,
  options: DriveOptions,
): Promise<Outcome> {
  if (script.counts.populate + script.counts.play === 0) return NOTHING_DONE;
  const { concurrency = DEFAULT_CONCURRENCY, check = false, keepDates = false, speed } = options;
  const { head, paths, nameHashes, states } = ledger;
  const { store, blocks } = target;
  const { styles, style } = head;
  const stage: Stage = { store, blocks, concurrency, check, styles, style, paths, nameHashes, states };
  if (options.slurm !== undefined) {
    const { performOnSlurm } = await import('./slurm/job.js');
    const slurm = { nodes: options.slurm, sbatch: options.sbatch ?? [] };
    return { ...NOTHING_DONE, ...(await performOnSlurm(stage, script, { speed, keepDates }, slurm)) };
  }
  return { ...NOTHING_DONE, ...(await perform(stage, script, { speed, keepDates })) };
}

async function removeOwn(target: Target, holdings: Holdings): Promise<DriveResult['cleaned']> {
  const { files, folders } = await holdings.own();
  const removed = await target.clean(files, folders, holdings.recordedPaths());
  const others = holdings.others.size;
  // They may yet turn out to be drive's own.
  if (others > 0 && holdings.ledger.head.hasUnlistedFiles)
    await target.writeMarker(markerOf(new Ledger({ styles: [], style: NO_STYLE, hasUnlistedFiles: true })));
  return { ...removed, others: others + files.length - removed.files };
}
