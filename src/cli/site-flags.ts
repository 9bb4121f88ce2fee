// What `fit` and `forecast` take: any trace, and also a directory to scan or two listings of one site.
import { Flags, type Interfaces } from '@oclif/core';
import type { FitOptions } from '../fit/fit-any.js';
import { READ_OPTIONS } from '../library/options/reading.js';
import { readFlagValues } from '../library/options/table.js';
import { printable } from '../report/text/table.js';
import { InputError } from '../support/errors.js';
import type { Trace } from '../trace/trace.js';
import { traceFromFiles } from './read-flags.js';
import { clearProgress } from './standard-streams.js';
import { refuseProfileFlags, traceFlags, traceFromFlags } from './trace-flags.js';

const helpGroup = 'input';

export const siteFlags = {
  scan: Flags.boolean({
    description:
      'Take a folder as the files to study, not as logs to read. Unless given, a look at a few of its files decides.',
    allowNo: true,
    helpGroup,
  }),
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
  const trace = await scanOrRead(flags.earlier === undefined && other ? paths.slice(1) : paths, flags);
  if (other === undefined) return { trace, options };
  // The date that was given is the later listing's.
  return {
    trace,
    options: { ...options, earlier: await traceFromFiles([other], { ...flags, 'listed-at': undefined }) },
  };
}

async function earlierOfTwo(paths: readonly string[], flags: SiteFlags): Promise<string | undefined> {
  if (paths.length !== 2 || flags.from === 'log' || flags.scan) return undefined;
  const { listSameFiles } = await import('../fit/listing/repeated-names.js');
  return (await listSameFiles(paths[0], paths[1], await readFlagValues(READ_OPTIONS, flags))) ? paths[0] : undefined;
}

async function scanOrRead(paths: readonly string[], flags: SiteFlags): Promise<Trace> {
  const isAlone = paths.length === 1 && flags.profile === undefined;
  if (flags.scan && !isAlone) throw new InputError('--scan takes one folder.');
  if (!isAlone) return traceFromFlags(paths, flags);
  const { holdsOwnFiles } = await import('../snapshot/folder-kind.js');
  const { directoryTrace } = await import('../snapshot/directory-trace.js');
  const isRead = Object.values(await readFlagValues(READ_OPTIONS, flags)).some((value) => value !== undefined);
  if (!(flags.scan ?? (!isRead && (await holdsOwnFiles(paths[0]))))) return traceFromFlags(paths, flags);
  refuseProfileFlags(paths[0], flags);
  const note = (message: string) => {
    clearProgress();
    process.stderr.write(`${printable(message)}\n`);
  };
  const trace = directoryTrace(paths[0], (warning) => note(`Note: ${warning}`));
  note(`Scanning the files in ${paths[0]}.${flags.scan ? '' : ' If they are logs to be read, add --no-scan.'}`);
  return trace;
}
