import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ReplayResult } from '../replay/replay.js';
import { checkpoint } from '../support/abort.js';
import { type Fields, isFields } from '../support/documents.js';
import { codeOf, fileError, InputError } from '../support/errors.js';
import { writeOutput } from '../support/output-file.js';
import { buildDigest } from './build.js';
import type { Cell, Outcome } from './cell.js';

const STATE_FORMAT = 1;

type Subfolder = 'cells' | 'failures' | 'jobs';

/**
 * What a sweep has done, as one small file a cell. Each appears whole or not at all and has one writer, so the
 * folder needs no lock, and may be shared by the nodes of a cluster. A cell's file is named after the build that
 * computed it, so no build takes or replaces the results of another.
 */
export class SweepState {
  readonly build = buildDigest();

  constructor(readonly folder: string) {}

  results(key: string): ReplayResult[] | undefined {
    const results = this.read('cells', key)?.results;
    return Array.isArray(results) ? results : undefined;
  }

  failure(key: string): string | undefined {
    const error = this.read('failures', key)?.error;
    return typeof error === 'string' ? error : undefined;
  }

  /** Cheaper than reading, for watching many cells. */
  isSettled(key: string): boolean {
    return existsSync(this.pathOf('cells', key)) || existsSync(this.pathOf('failures', key));
  }

  save(key: string, outcome: Outcome): Promise<void> {
    return typeof outcome === 'string'
      ? this.write('failures', key, { error: outcome })
      : this.write('cells', key, { results: outcome });
  }

  /** Forgets the cells' failures, or their damaged files, before they run again. */
  async reset(cells: readonly Cell[]): Promise<void> {
    const keys = new Set(cells.map(({ key }) => key));
    for (const subfolder of ['cells', 'failures'] as const) {
      for (const key of this.names(subfolder)) {
        await checkpoint();
        if (keys.has(key)) this.remove(subfolder, key);
      }
    }
  }

  names(subfolder: Subfolder): string[] {
    const ending = this.endingIn(subfolder);
    return this.filesIn(subfolder).flatMap((file) => (file.endsWith(ending) ? file.slice(0, -ending.length) : []));
  }

  /** The cells that other builds saved. Early releases put no build in a file's name. */
  savedByOtherBuilds(): Set<string> {
    const files = this.filesIn('cells').filter((file) => !file.endsWith(this.endingIn('cells')));
    return new Set(files.flatMap((file) => /^(\w+)(\.\w+)?\.json$/.exec(file)?.[1] ?? []));
  }

  /** Undefined if the file is missing, or was damaged by a crash of the machine; either way the work is done again. */
  read(subfolder: Subfolder, name: string): Fields | undefined {
    const path = this.pathOf(subfolder, name);
    let saved: unknown;
    try {
      saved = JSON.parse(readFileSync(path, 'utf8'));
    } catch (cause) {
      if (cause instanceof SyntaxError || codeOf(cause) === 'ENOENT') return undefined;
      throw fileError('read', path, cause);
    }
    if (!isFields(saved)) return undefined;
    if (saved.formatVersion === STATE_FORMAT) return saved;
    throw new InputError(
      `${path} is in sweep state format ${saved.formatVersion}. This filetide reads ${STATE_FORMAT}; upgrade it.`,
    );
  }

  write(subfolder: Subfolder, name: string, fields: Fields): Promise<void> {
    this.subfolder(subfolder);
    const text = `${JSON.stringify({ formatVersion: STATE_FORMAT, ...fields })}\n`;
    return writeOutput(this.pathOf(subfolder, name), 'state', (write) => write(text));
  }

  remove(subfolder: Subfolder, name: string): void {
    rmSync(this.pathOf(subfolder, name), { force: true });
  }

  /** Makes the subfolder if need be, and returns its path. */
  subfolder(name: Subfolder | 'logs'): string {
    const path = join(this.folder, name);
    try {
      mkdirSync(path, { recursive: true });
    } catch (cause) {
      throw fileError('write', path, cause);
    }
    return path;
  }

  private pathOf(subfolder: Subfolder, name: string): string {
    return join(this.folder, subfolder, name + this.endingIn(subfolder));
  }

  private endingIn(subfolder: Subfolder): string {
    return subfolder === 'jobs' ? '.json' : `.${this.build}.json`;
  }

  private filesIn(subfolder: Subfolder): string[] {
    return existsSync(join(this.folder, subfolder)) ? readdirSync(join(this.folder, subfolder)) : [];
  }
}
