import type { Stats } from 'node:fs';
import { join } from 'node:path';
import { isBucketUrl } from '../s3/location.js';
import { InputError } from '../support/errors.js';
import { foldersOf } from '../support/local-path.js';
import { formatNumber } from '../support/units.js';
import { mountOf, mountPoints } from './mounts.js';
import { systemPath } from './path-names.js';
import type { FileRecord, StateTail } from './state.js';

/** A smaller tree may well lose half of its files in a day. */
const MANY_FILES = 100;

/** Tells a file system that is missing from files that were deleted. Folders are named from the root, which is ''. */
export class Losses {
  /** What `mountOf` gave for the root and each mount below it, for the next scan. */
  readonly mounts = new Map<string, string>();
  private readonly lastMounts: ReadonlyMap<string, string>;
  private readonly points = mountPoints();
  /** When each folder without entries last changed. */
  private readonly emptyFolders = new Map<string, number>();
  private readonly lostBelow = new Map<string, number>();
  private readonly uncovered = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly last: StateTail | undefined,
  ) {
    this.lastMounts = new Map(last?.mounts);
  }

  folder(name: string, stats: Stats, parent: Stats | undefined, isEmpty: boolean): void {
    if (isEmpty) this.emptyFolders.set(name, stats.ctimeMs);
    if (stats.dev === parent?.dev && !this.points.has(join(this.root, name))) return;
    const mount = mountOf(this.pathOf(name), this.points);
    if (mount !== undefined) this.mounts.set(name, mount);
  }

  /** The files at and below `name` stay as they were last seen, and so do their mounts. */
  unseen(name: string): void {
    for (const [folder, mount] of this.lastMounts)
      if (`${folder}/`.startsWith(`${name}/`)) this.mounts.set(folder, mount);
  }

  /** A file of the last scan has gone, or another has its name. */
  lost([name, , , mtime, birthtime]: FileRecord): void {
    const made = birthtime || Math.min(mtime, this.last?.scannedAt ?? 0);
    for (const folder of ['', ...foldersOf(name)]) {
      // Deleting a file changes its folder, so a folder that has not changed since before the file was made never
      // held it. That finds a mount that the last scan did not note.
      const neverHeldIt = (this.emptyFolders.get(folder) ?? made) < made;
      if (neverHeldIt) this.uncovered.add(folder);
      if (this.uncovered.has(folder) || this.lastMounts.has(folder))
        this.lostBelow.set(folder, (this.lostBelow.get(folder) ?? 0) + 1);
    }
  }

  /** Throws if the scan's deletes are more likely a fault than real. */
  check(deletes: number): void {
    const advice = 'Nothing was recorded. If the files are gone for good, scan again with --force.';
    // Mounts are looked at anew, since one may have gone during the scan.
    const points = mountPoints();
    for (const [folder, files] of this.lostBelow) {
      if (!this.uncovered.has(folder) && mountOf(this.pathOf(folder), points) === this.lastMounts.get(folder)) continue;
      throw new InputError(
        `The file system that held ${JSON.stringify(join(this.root, folder))} is no longer mounted there, and ${formatNumber(files)} of its files would count as deleted. ${advice}`,
      );
    }
    const before = this.last?.files ?? 0;
    if (before < MANY_FILES || 2 * deletes <= before) return;
    const cause = isBucketUrl(this.root) ? 'the endpoint is another' : 'a mount is missing';
    throw new InputError(
      `${formatNumber(deletes)} of the ${formatNumber(before)} files in ${JSON.stringify(this.root)} have gone since the last scan, as when ${cause}. ${advice}`,
    );
  }

  private pathOf(folder: string): string | Buffer {
    return folder === '' ? this.root : systemPath(join(this.root, '/'), folder);
  }
}
