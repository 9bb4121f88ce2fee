import { checkpoint } from '../support/abort.js';
import { grown } from '../support/arrays.js';
import { InputError, quoted } from '../support/errors.js';
import { foldersOf } from '../support/local-path.js';
import { Layout } from './layout.js';
import { Ledger, NO_STYLE, UNSURE } from './ledger.js';
import { ledgerOf } from './marker.js';
import { ABSENT, type Listed, type Target } from './target.js';
import { setText, textOf } from './texts.js';

const FILES_BETWEEN_PAUSES = 10_000;

/** What a target holds: its ledger, beside what is really there. */
export class Holdings {
  /** The files that drive did not make, by path. */
  readonly others = new Map<string, Listed>();
  /** How many files are there, of any maker. */
  fileCount = 0;
  /** The size with which each of the ledger's files was listed. */
  private found: Float64Array;
  private layout: Layout | undefined;

  private constructor(
    private readonly target: Target,
    readonly ledger: Ledger,
    readonly marker: Uint8Array | undefined,
  ) {
    this.found = new Float64Array(ledger.count).fill(ABSENT);
  }

  /** As if the target were empty. */
  static none(target: Target): Holdings {
    return new Holdings(target, new Ledger(), undefined);
  }

  /** Only looks. It refuses a target that holds anything and has no marker. */
  static async of(target: Target): Promise<Holdings> {
    const marker = await target.readMarker();
    const holdings = new Holdings(target, marker ? await ledgerOf(marker, target.name) : new Ledger(), marker);
    if (marker) await holdings.compare();
    else await requireEmpty(target);
    return holdings;
  }

  /** Reading a long trace takes time, in which another run may have come and gone. */
  async requireUnchanged(): Promise<void> {
    const now = await this.target.readMarker();
    if (!now && !this.marker) await requireEmpty(this.target);
    else if (!now || !this.marker || Buffer.compare(now, this.marker) !== 0)
      throw new InputError(`Another run has changed ${this.target.name} since this one began. Run it again.`);
  }

  /** Writing through a link of either kind would change a file elsewhere. */
  refuseSpecialFiles(): void {
    for (const { path, isSpecial } of this.others.values()) {
      if (!isSpecial) continue;
      throw new InputError(
        `${this.target.name} holds ${quoted(path)}, a link or a device, which drive did not make. Remove it, or name a new or empty folder.`,
      );
    }
  }

  /** Takes a file that is not in the ledger for that file of it, with contents that are not known. */
  adopt(file: number, path: string): void {
    const listed = this.others.get(path);
    if (!listed || listed.isSpecial) return;
    this.others.delete(path);
    setText(this.ledger.paths, file, path);
    this.found = grown(this.found, file + 1, ABSENT);
    this.found[file] = listed.size;
    this.ledger.states.size[file] = listed.size;
    this.ledger.states.style[file] = NO_STYLE;
  }

  /** If the file has gone or has another size, the ledger learns of it, so that it is laid down again. */
  believeListing(file: number): void {
    const found = this.found[file] ?? ABSENT;
    const { size } = this.ledger.states;
    if (found !== size[file]) size[file] = found === ABSENT ? ABSENT : UNSURE;
  }

  /** Gives each new file its path. Folders go first, so that they keep their names. */
  async placeNewFiles(): Promise<void> {
    this.layout ??= new Layout(this.target.nameRules());
    const { layout } = this;
    const { names, paths } = this.ledger;
    await this.eachFile((file) => paths.lengths[file] === 0 && layout.takeFolders(textOf(names, file)));
    await this.eachFile((file) => paths.lengths[file] === 0 && setText(paths, file, layout.place(textOf(names, file))));
    this.layout = undefined;
  }

  /** Drive's own files, and the folders that it may have made, deepest first. */
  async own(): Promise<{ files: Listed[]; folders: string[] }> {
    const sizes = this.ledger.states.size;
    const files: Listed[] = [];
    const folders = new Set<string>();
    await this.eachFile((file) => {
      const path = textOf(this.ledger.paths, file);
      if (path !== '' && sizes[file] !== ABSENT) files.push({ path, size: Math.max(sizes[file], 0) });
      if (!folders.has(path.slice(0, path.lastIndexOf('/')))) for (const folder of foldersOf(path)) folders.add(folder);
    });
    return { files, folders: [...folders].reverse() };
  }

  *recordedPaths(): Iterable<string> {
    const { count, paths } = this.ledger;
    for (let file = 0; file < count; file++) if (paths.lengths[file] > 0) yield textOf(paths, file);
  }

  private async compare(): Promise<void> {
    const { paths, states } = this.ledger;
    const layout = new Layout(this.target.nameRules());
    const fileAt = new Int32Array(this.ledger.count).fill(-1);
    await this.eachFile((file) => {
      if (paths.lengths[file] > 0) fileAt[layout.take(textOf(paths, file))] = file;
    });
    for await (const page of this.target.list()) {
      for (const listed of page) {
        const file = fileAt[layout.take(listed.path)] ?? -1;
        this.fileCount++;
        if (file >= 0 && states.size[file] !== ABSENT && !listed.isSpecial) this.found[file] = listed.size;
        else {
          this.others.set(listed.path, listed);
          // Someone has put a file where drive deleted one, so that name needs a new place.
          if (file >= 0) setText(paths, file, '');
        }
      }
      await checkpoint();
    }
    this.layout = layout;
  }

  private async eachFile(visit: (file: number) => unknown): Promise<void> {
    for (let file = 0; file < this.ledger.count; file++) {
      visit(file);
      if (file % FILES_BETWEEN_PAUSES === 0) await checkpoint();
    }
  }
}

async function requireEmpty(target: Target): Promise<void> {
  for await (const [first] of target.list()) {
    if (!first) continue;
    throw new InputError(
      `${target.name} is not empty (it holds ${quoted(first.path)}), and drive did not make it. Name a new or empty ${target.kind}.`,
    );
  }
}
