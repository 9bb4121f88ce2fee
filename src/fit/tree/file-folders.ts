import { grown } from '../../support/arrays.js';
import type { EventBatch } from '../../trace/batch.js';
import type { NameColumn } from '../../trace/names.js';
import { feed, type Trace } from '../../trace/trace.js';
import { LifeNumbers } from '../life-counts.js';
import { type KeptNames, nameInTree } from './kept-names.js';
import { extensionIn, folderEnd, latin1, rootLength } from './path-parts.js';

/** The folder and the extension of each file of a log, by the numbers that `FileLives` gives the files. */
export class FileFolders {
  folder = new Int32Array(0);
  extension = new Int32Array(0);
  /** Empty unless names are kept. */
  branch = new Int32Array(0);
  /** Each folder's path with its last slash, a character for a byte. The top folder's is empty. */
  readonly paths: string[] = [];
  readonly extensions: string[] = [];
  private readonly lives = new LifeNumbers();
  private readonly folderNumbers = new Map<string, number>();
  private readonly extensionNumbers = new Map<string, number>();

  private constructor(readonly kept: KeptNames | undefined) {}

  /** None if no name has a folder, and none is kept. */
  static async of(trace: Trace, kept?: KeptNames): Promise<FileFolders | undefined> {
    const folders = new FileFolders(kept);
    await feed(trace, [folders]);
    return kept?.hasAny || folders.paths.some((path) => path.length > rootLength(path)) ? folders : undefined;
  }

  get count(): number {
    return this.paths.length;
  }

  consume(batch: EventBatch): void {
    let next = this.lives.count;
    const lives = this.lives.of(batch);
    this.folder = grown(this.folder, this.lives.count);
    this.extension = grown(this.extension, this.lives.count);
    if (this.kept) this.branch = grown(this.branch, this.lives.count);
    for (let row = 0; row < batch.length; row++)
      if (lives[row] === next) this.add(next++, nameInTree(batch.names, row, this.kept), row);
  }

  private add(file: number, names: NameColumn, row: number): void {
    const { bytes, low, high, isText } = names;
    const start = isText[row] ? low[row] : 0;
    const end = isText[row] ? start + high[row] : 0;
    const leaf = folderEnd(bytes, start, end);
    if (this.kept) this.branch[file] = this.kept.branchOf(names, row);
    this.folder[file] = numberIn(this.folderNumbers, this.paths, latin1(bytes, start, leaf));
    this.extension[file] = numberIn(this.extensionNumbers, this.extensions, extensionIn(bytes, leaf, end));
  }
}

function numberIn(numbers: Map<string, number>, texts: string[], text: string): number {
  const known = numbers.get(text);
  if (known !== undefined) return known;
  numbers.set(text, texts.length);
  return texts.push(text) - 1;
}
