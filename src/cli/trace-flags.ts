import { Args, Flags, type Interfaces } from '@oclif/core';
import { InputError } from '../support/errors.js';
import type { Trace } from '../trace/trace.js';
import { generatedTrace, generateFlags } from './profile-flags.js';
import { readFlags, traceFromFiles } from './read-flags.js';

/** A command that takes these also sets `strict = false`, so that a trace may be several paths. */
export const traceArgs = {
  trace: Args.string({
    description: 'Logs, listings or traces: files, folders, or - for standard input. Leave it out with --profile.',
    ignoreStdin: true,
  }),
};

export const traceFlags = {
  profile: Flags.string({
    description:
      'Use a generated workload instead of a trace: a name from "filetide profile list", or a file such as "filetide fit" writes.',
    helpValue: '<name>|<file>',
    helpGroup: 'workload',
  }),
  ...generateFlags,
  ...readFlags,
};

/** The trace that a command line names: its paths (`argv`), or `--profile`. */
export async function traceFromFlags(
  argv: readonly unknown[],
  flags: Interfaces.InferredFlags<typeof traceFlags>,
): Promise<Trace> {
  const paths = argv.map(String);
  if (flags.profile !== undefined) {
    if (paths.length > 0) throw new InputError(`Give a trace (${paths[0]}) or --profile, not both.`);
    return generatedTrace(flags.profile, flags);
  }
  if (paths.length === 0)
    throw new InputError(
      'Name a trace: a log, a listing, or - for standard input. Without one, try --profile slac-1977.',
    );
  try {
    refuseProfileFlags(paths[0], flags);
    return await traceFromFiles(paths, flags);
  } catch (error) {
    const { whatItIsInstead } = await import('./not-a-trace.js');
    const advice = error instanceof InputError && (await Promise.all(paths.map(whatItIsInstead))).find(Boolean);
    throw advice ? new InputError(advice, { cause: error }) : error;
  }
}

function refuseProfileFlags(path: string, flags: Interfaces.InferredFlags<typeof traceFlags>): void {
  const stray = (['days', 'users', 'growth', 'sharing', 'set', 'shard'] as const).find(
    (flag) => flags[flag] !== undefined,
  );
  if (!stray) return;
  throw new InputError(
    `--${stray} changes a profile, so it needs --profile. Make one with "filetide fit ${path} -o site.json", and then write --profile site.json in place of the trace.`,
  );
}
