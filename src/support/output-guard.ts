// The one guard that every write passes. Inputs are noted as they are opened, and outputs are claimed before the long
// work and again when they are written. Whichever comes second is refused, so their order does not matter.
import { AsyncLocalStorage } from 'node:async_hooks';
import { accessSync, constants, fstatSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { descriptorOf, MOST_LINKS, requireWritable } from './descriptors.js';
import { fileError, InputError } from './errors.js';
import { FILE_KINDS, type FileKind, kindHeldBy, kindsNamed } from './file-kinds.js';
import { localPath, statsIfAny } from './local-path.js';

/** `results` are what a command prints. A sweep names the files of its `state` itself. */
export type OutputKind =
  'page' | 'profile' | 'rules' | 'table' | 'list' | 'trace' | 'results' | 'state' | 'driven folder';

/** The files of one command or library call. It has at most one output of each kind. */
interface RunFiles {
  inputs: Set<string>;
  outputs: Map<OutputKind, string>;
}

const FLAGS: Partial<Record<OutputKind, string>> = { page: '--report', rules: '--rules-out', list: '--files-out' };

const running = new AsyncLocalStorage<RunFiles>();

/** Runs `work` as one run, or as a part of the run that it is in. */
export function withGuard<T>(work: () => T): T {
  return running.getStore() ? work() : running.run({ inputs: new Set(), outputs: new Map() }, work);
}

/** Keeps the run's outputs from replacing these files, `-` for standard input, or any file in these folders. */
export function noteInputs(paths: readonly string[]): void {
  const run = running.getStore();
  if (!run) return;
  const added = paths.filter((path) => run.inputs.size < run.inputs.add(path).size);
  for (const [kind, output] of run.outputs) refuseInputs(output, kind, added);
}

/** Throws unless `path` can be written, and would replace no input, no other output and no file of another kind. */
export function claimOutput(path: string, kind: OutputKind): void {
  const { inputs = [], outputs = new Map<OutputKind, string>() } = running.getStore() ?? {};
  if (kind !== 'driven folder') requireWritablePath(localPath(path));
  if (kind === 'state') return;
  for (const [otherKind, other] of outputs) {
    if (otherKind === kind || !areSameOutput(path, other)) continue;
    if ([kind, otherKind].includes('results')) {
      const [file, named] = kind === 'results' ? [otherKind, other] : [kind, path];
      throw new InputError(
        descriptorOf(named) === 1
          ? `The ${file} and the printed results cannot share standard output. Add ${FLAGS[file] ?? '-o'} FILE.`
          : `The ${file} and the printed results would both go to ${named}. Give each a file of its own.`,
      );
    }
    const flags = [kind, otherKind].map((one) => FLAGS[one] ?? '-o').sort();
    throw new InputError(`${flags.join(' and ')} both name ${path}. Give each a file of its own.`);
  }
  refuseInputs(path, kind, inputs);
  if (kind !== 'results' && kind !== 'driven folder' && descriptorOf(path) === undefined) refuseOtherKind(path, kind);
  outputs.set(kind, path);
}

function requireWritablePath(path: string): void {
  const descriptor = descriptorOf(path);
  try {
    if (typeof descriptor === 'number') requireWritable(descriptor);
    const existing = typeof descriptor === 'number' ? fstatSync(descriptor) : statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    if (!existing) accessSync(dirname(path), constants.W_OK);
    else if (existing.isFile() && descriptor === undefined) accessSync(dirname(realpathSync(path)), constants.W_OK);
  } catch (cause) {
    throw fileError('write', path === '-' ? 'standard output' : path, cause);
  }
}

function refuseInputs(path: string, kind: OutputKind, inputs: Iterable<string>): void {
  const output = outputStats(path);
  // Results are printed once all has been read, so a new file that the shell made for them loses nothing.
  if (!output || !(output.isFile() || output.isDirectory()) || (kind === 'results' && output.size === 0)) return;
  const subject = path === '-' ? 'Standard output' : `The output ${path}`;
  const place = descriptorOf(path) === undefined ? placeOf(path) : undefined;
  for (const input of inputs) {
    const source = input === '-' ? statsIfAny(0) : statsIfAny(input);
    if (areSameFile(source, output))
      throw new InputError(`${subject} is also an input. Name another ${output.isFile() ? 'file' : 'folder'}.`);
    if (place && source?.isDirectory() && isWithin(place, placeOf(input)))
      throw new InputError(`${subject} is also an input, since it lies in ${input}. Remove it, or name another.`);
    if (place && output.isDirectory() && input !== '-' && isWithin(placeOf(input), place))
      throw new InputError(`${subject} holds the input ${input}. Move that, or name another folder.`);
  }
}

function refuseOtherKind(path: string, kind: FileKind): void {
  const existing = statsIfAny(path);
  if (existing && !existing.isFile()) return;
  const named = kindsNamed(path);
  const what = kind === 'trace' ? 'a trace' : FILE_KINDS[kind];
  // --format may give a trace any name.
  if (named && !named.includes(kind) && kind !== 'trace')
    throw new InputError(
      `Cannot write ${what} to ${path}, which is the name of another kind of file.${kind === 'page' ? ' End the name with .html.' : ''}`,
    );
  if (!existing?.size) return;
  let held: FileKind | undefined;
  try {
    held = kindHeldBy(path, existing.size);
  } catch (cause) {
    throw fileError('read', path, cause);
  }
  // A trace or a list of names can look like anything. Any other output of filetide's would have been recognised.
  if (held ? held === kind : named?.includes(kind) || ((kind === 'trace' || kind === 'list') && !named)) return;
  throw new InputError(
    `${path} holds ${held ? FILE_KINDS[held] : 'something else'}, and is not replaced by ${what}. Remove it, or name another file.`,
  );
}

/** Two outputs may share a device such as /dev/null, but not an open descriptor. */
function areSameOutput(one: string, other: string): boolean {
  const [descriptor, stats] = [descriptorOf(one), outputStats(one)];
  if (typeof descriptor === 'number' && descriptor === descriptorOf(other)) return true;
  if (stats) return stats.isFile() && areSameFile(stats, outputStats(other));
  return other !== '-' && placeOf(one) === placeOf(other);
}

/** Where a path leads through any links, whether or not there is a file yet. */
function placeOf(path: string): string {
  let place = path;
  try {
    for (let links = 0; links < MOST_LINKS; links++) {
      place = join(realpathSync.native(dirname(place)), basename(place));
      place = resolve(dirname(place), readlinkSync(place));
    }
  } catch {
    // It is no link, or leads nowhere.
  }
  return resolve(place);
}

const isWithin = (path: string, folder: string) => path.startsWith(join(folder, '/'));
const areSameFile = (one: Stats | undefined, other: Stats | undefined) =>
  one !== undefined && one.dev === other?.dev && one.ino === other.ino;

function outputStats(path: string): Stats | undefined {
  const descriptor = descriptorOf(path);
  return statsIfAny(typeof descriptor === 'number' ? descriptor : path);
}
