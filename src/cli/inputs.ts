// Opens what a command line names. The model and the readers are each loaded only when they are needed.
import { existsSync } from 'node:fs';
import { Args } from '@oclif/core';
import { READ_OPTIONS } from '../library/options/reading.js';
import type { HIERARCHY_CHOICE } from '../library/options/replaying.js';
import { flagOf, option, readOptions } from '../library/options/table.js';
import { text } from '../library/options/values.js';
import { GENERATE_OPTIONS, PROFILE_OPTIONS } from '../library/options/workload.js';
import type { Profile } from '../model/profile-schema.js';
import { InputError } from '../support/errors.js';
import type { Trace } from '../trace/trace.js';
import type { FlagValues } from './flags.js';
import { printReadReport } from './read-report.js';

const LOOKS_LIKE_A_TRACE = /[._]log(\.\d+)?$|\.(csv|tsv|jsonl|parquet|gz|zst|xz|bz2|zip|tar)$/i;

export const profileArgs = (required = true) => ({
  profile: Args.string({
    description: 'A workload: a name from "filetide profile list", or a JSON or YAML file.',
    required,
    ignoreStdin: true,
  }),
});

/** A command that takes these also sets `strict = false`, so that a trace may be several paths. */
export const traceArgs = {
  trace: Args.string({
    description:
      'Logs, listings or traces: files, folders, s3://BUCKET/PREFIX, or - for standard input. Leave it out with --profile.',
    ignoreStdin: true,
  }),
};

export const TRACE_FLAGS = {
  profile: option(
    text,
    'Use a generated workload instead of a trace: a name from "filetide profile list", or a file such as "filetide fit" writes.',
    { helpValue: '<name>|<file>', helpGroup: 'workload' },
  ),
  ...PROFILE_OPTIONS,
  ...GENERATE_OPTIONS,
  ...READ_OPTIONS,
};

type TraceFlags = FlagValues<typeof TRACE_FLAGS>;

/** Runs `load`, which takes `source` for a profile, and says what to do if it fails because that is a trace. */
export function asProfile<Result>(source: string, load: Promise<Result>): Promise<Result> {
  return load.catch((cause) => {
    if (!(cause instanceof InputError) || !LOOKS_LIKE_A_TRACE.test(source) || !existsSync(source)) throw cause;
    const advice = `${source} is not a profile. If it is a log, "filetide fit ${source} -o site.json" makes one.`;
    throw new InputError(advice, { cause });
  });
}

export async function profileNamed(source: string, flags: FlagValues<typeof PROFILE_OPTIONS>): Promise<Profile> {
  return asProfile(source, (await import('../library/profiles.js')).loadProfile(source, flags));
}

export async function traceInFiles(paths: readonly string[], flags: FlagValues<typeof READ_OPTIONS>): Promise<Trace> {
  const { readTrace } = await import('../library/read.js');
  // As a flag, --format is that of the output.
  return readTrace(paths, { ...flags, format: undefined }, printReadReport);
}

/** The trace that a command line names: its paths, or `--profile`. */
export async function traceNamed(paths: readonly string[], flags: TraceFlags): Promise<Trace> {
  if (flags.profile !== undefined) {
    if (paths.length > 0) throw new InputError(`Give a trace (${paths[0]}) or --profile, not both.`);
    return (await import('../library/profiles.js')).generate(await profileNamed(flags.profile, flags), flags);
  }
  if (paths.length === 0)
    throw new InputError(
      'Name a trace: a log, a listing, or - for standard input. Without one, try --profile slac-1977.',
    );
  // A YAML file can pass for a table, which then fails only once it is being read.
  const [mistaken] = await adviceOn(paths.filter((path) => /\.ya?ml$/i.test(path)));
  if (mistaken) throw new InputError(mistaken);
  try {
    const change = [...Object.keys(PROFILE_OPTIONS), 'shard'].find(
      (name) => flags[name as keyof TraceFlags] !== undefined,
    );
    if (change)
      throw new InputError(
        `${flagOf(change)} changes a profile, so it needs --profile. Make one with "filetide fit ${paths[0]} -o site.json", and then write --profile site.json in place of the trace.`,
      );
    return await traceInFiles(paths, flags);
  } catch (error) {
    const [advice] = error instanceof InputError ? await adviceOn(paths) : [];
    throw advice ? new InputError(advice, { cause: error }) : error;
  }
}

async function adviceOn(paths: readonly string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const { whatItIsInstead } = await import('./not-a-trace.js');
  return (await Promise.all(paths.map(whatItIsInstead))).flatMap((advice) => advice ?? []);
}

/** As `traceNamed`, but a log or a listing is fitted first if the flags change its users, days or growth. */
export async function workloadNamed(
  paths: readonly string[],
  flags: TraceFlags & FlagValues<typeof HIERARCHY_CHOICE>,
): Promise<Trace> {
  const changes = Object.keys(PROFILE_OPTIONS).filter((name) => flags[name as keyof TraceFlags] !== undefined);
  if (changes.length === 0 || flags.profile !== undefined) return traceNamed(paths, flags);
  const trace = await traceNamed(paths, { ...flags, ...Object.fromEntries(changes.map((name) => [name, undefined])) });
  return (await import('../library/rescale.js')).rescaled(trace, flags);
}

/** What `fit` and `forecast` take: any trace, or two listings of one site, of which the first is the earlier. */
export async function siteNamed(
  paths: readonly string[],
  flags: TraceFlags & { earlier?: string; from?: string },
): Promise<{ trace: Trace; earlier?: Trace }> {
  const { listSameFiles } = await import('../fit/listing/repeated-names.js');
  const isPair =
    flags.earlier === undefined &&
    paths.length === 2 &&
    flags.from !== 'log' &&
    (await listSameFiles(paths[0], paths[1], await readOptions(READ_OPTIONS, flags)));
  const trace = await traceNamed(isPair ? paths.slice(1) : paths, flags);
  const earlier = isPair ? paths[0] : flags.earlier;
  if (earlier === undefined) return { trace };
  // The date that was given is the later listing's.
  return {
    trace,
    earlier: await traceInFiles([earlier], { ...flags, listedAt: undefined, scan: flags.scan && undefined }),
  };
}
