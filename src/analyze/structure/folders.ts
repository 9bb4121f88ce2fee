import { grown } from '../../support/arrays.js';
import { EventBatch, Op } from '../../trace/batch.js';
import { FileIds } from '../../trace/file-ids.js';
import type { BatchConsumer } from '../../trace/trace.js';
import { withSlashes } from '../../trace/windows-paths.js';

/** The folder of a file at the top, whose name has no slash but a leading one. */
export const NO_FOLDER = -1;
const UNSEEN = -2;
const PENDING = -3;
const SLASH = 0x2f;

/** Numbers the folders that hold files, and gives each row of the latest batch its own. Feed it each batch first. */
export class Folders implements BatchConsumer {
  count = 0;
  ofRow = new Int32Array(0);
  /** For each folder, how many lie above its files, itself included. */
  depths = new Int32Array(0);
  private ofFile = new Int32Array(0);
  private readonly ids = new FileIds();
  /** The paths of the batch's new files, as if they were the names of files. */
  private paths = new EventBatch(undefined, 0);
  private pathOfRow = new Int32Array(0);

  consume(batch: EventBatch): void {
    const { length, op, file, capacity } = batch;
    if (this.paths.capacity < capacity) this.paths = new EventBatch(undefined, capacity);
    this.ofRow = grown(this.ofRow, capacity, NO_FOLDER);
    // Files that have only had numbers for names need no records.
    if (this.ofFile.length === 0 && !batch.names.isText.subarray(0, length).includes(1)) return;
    this.pathOfRow = grown(this.pathOfRow, capacity);
    this.ofFile = grown(this.ofFile, batch.fileCount, UNSEEN);
    const { ofRow, ofFile, pathOfRow, paths } = this;
    paths.clear();
    // Until the paths have ids, a file holds PENDING minus the place of its path.
    for (let row = 0; row < length; row++) {
      if (ofFile[file[row]] === UNSEEN && op[row] !== Op.delete) ofFile[file[row]] = this.addPath(batch, row);
      pathOfRow[row] = ofFile[file[row]];
      if (op[row] === Op.delete) ofFile[file[row]] = UNSEEN;
    }
    this.numberPaths();
    const settled = (own: number) => (own <= PENDING ? paths.file[PENDING - own] : own);
    for (let row = 0; row < length; row++) {
      ofRow[row] = Math.max(NO_FOLDER, settled(pathOfRow[row]));
      ofFile[file[row]] = settled(ofFile[file[row]]);
    }
  }

  private addPath(batch: EventBatch, row: number): number {
    const names = withSlashes(batch.names, row);
    if (!names.isText[row]) return NO_FOLDER;
    const { bytes } = names;
    const start = names.low[row];
    let end = start + names.high[row] - 1;
    while (end > start && bytes[end] !== SLASH) end--;
    if (end <= start) return NO_FOLDER;
    // With its last slash, so that a folder named by a number is text too.
    this.paths.names.setBytes(this.paths.length, bytes, start, end + 1);
    return PENDING - this.paths.length++;
  }

  private numberPaths(): void {
    const { paths } = this;
    this.ids.assign(paths);
    this.count = paths.fileCount;
    this.depths = grown(this.depths, this.count);
    const { bytes, low, high } = paths.names;
    for (let at = 0; at < paths.length; at++) {
      if (this.depths[paths.file[at]] > 0) continue;
      let depth = 0;
      for (let place = low[at] + 1; place < low[at] + high[at]; place++)
        if (bytes[place] === SLASH && bytes[place - 1] !== SLASH) depth++;
      this.depths[paths.file[at]] = depth;
    }
  }
}
