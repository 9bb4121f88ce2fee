// What `fit` and `forecast` take: any trace, and also two listings of one site.
import { Flags, type Interfaces } from '@oclif/core';
import type { FitOptions } from '../fit/fit-any.js';
import { READ_OPTIONS } from '../library/options/reading.js';
import { readFlagValues } from '../library/options/table.js';
import type { Trace } from '../trace/trace.js';
import { traceFromFiles } from './read-flags.js';
import { traceFlags, traceFromFlags } from './trace-flags.js';

const helpGroup = 'input';

export const siteFlags = {
  earlier: Flags.string({
    description: 'An earlier listing of the same site. What changed since then narrows the ranges.',
    helpValue: '<listing>',
    helpGroup,
  }),
  from: Flags.option({ options: ['listing', 'log'] as const })({
    description: 'For a listing with a log: which to build on. The listing if the log is short, unless given.',
    helpGroup,
  }),
  'access-times': Flags.option({ options: ['trust', 'ignore'] as const })({
    description: "Whether to believe a listing's access times. Judged by their pattern unless given.",
    helpGroup,
  }),
  ...traceFlags,
};

type SiteFlags = Interfaces.InferredFlags<typeof siteFlags>;

/** The trace that a command line names, and how to fit it. */
export async function siteFromFlags(
  argv: readonly unknown[],
  flags: SiteFlags,
): Promise<{ trace: Trace; options: FitOptions }> {
  const paths = argv.map(String);
  const options = { from: flags.from, accessTimes: flags['access-times'] };
  const other = flags.earlier ?? (await earlierOfTwo(paths, flags));
  const trace = await traceFromFlags(flags.earlier === undefined && other ? paths.slice(1) : paths, flags);
  if (other === undefined) return { trace, options };
  // The date that was given is the later listing's.
  return {
    trace,
    options: {
      ...options,
      earlier: await traceFromFiles([other], { ...flags, 'listed-at': undefined, scan: flags.scan && undefined }),
    },
  };
}

async function earlierOfTwo(paths: readonly string[], flags: SiteFlags): Promise<string | undefined> {
  if (paths.length !== 2 || flags.from === 'log') return undefined;
  const { listSameFiles } = await import('../fit/listing/repeated-names.js');
  return (await listSameFiles(paths[0], paths[1], await readFlagValues(READ_OPTIONS, flags))) ? paths[0] : undefined;
}
