import { grown } from '../../../support/arrays.js';
import { EventBatch, Op } from '../../batch.js';
import { appendRow } from '../copy-rows.js';
import type { ReadPass } from '../read-pass.js';
import { atLeast, NO_SIZE, Portion, UNKNOWN_SIZE } from '../requests.js';
import { JOINED, joinDownloads } from './downloads.js';

/** Turns requests into events: a download in ranges is one read, and each row gets the size of its whole file. */
export async function* settleRequests(
  requests: AsyncIterable<EventBatch>,
  { labels, log }: ReadPass,
): AsyncIterable<EventBatch> {
  const settled = new EventBatch(labels);
  const sizes = new FileSizes();
  for await (const batch of joinDownloads(requests, labels)) {
    sizes.reserve(batch.fileCount);
    const { file, op, size, parts } = batch;
    for (let row = 0; row < batch.length; row++) {
      if (parts[row] === JOINED) {
        log.leaveOut('further range of a download, added to its first');
        continue;
      }
      const mayBeShort =
        parts[row] === Portion.unmarked || (op[row] === Op.read && sizes.resumes(file[row], size[row]));
      size[row] = sizes.settle(file[row], size[row], mayBeShort);
      if (op[row] === Op.delete) sizes.forget(file[row]);
      if (parts[row] < 0) parts[row] = Number.NaN;
      if (Number.isNaN(size[row])) log.leaveOut('304 answer for a file whose size is not yet known');
      else appendRow(settled, batch, row);
    }
    if (settled.length > 0) yield settled;
    settled.clear();
  }
}

class FileSizes {
  private known = new Float64Array(0);
  /** A smaller size that the file's last whole answer had, which is believed if the next has it too. */
  private smaller = new Float64Array(0);
  /** The bytes of the transfers that fell short since the last whole one. */
  private begun = new Float64Array(0);

  reserve(files: number): void {
    this.known = grown(this.known, files, UNKNOWN_SIZE);
    this.smaller = grown(this.smaller, files, UNKNOWN_SIZE);
    this.begun = grown(this.begun, files, 0);
  }

  /** FTP logs the rest of a broken-off transfer as a complete one. */
  resumes(file: number, bytes: number): boolean {
    return bytes + this.begun[file] >= this.known[file];
  }

  settle(file: number, told: number, mayBeShort: boolean): number {
    const known = this.known[file];
    this.begun[file] = told < NO_SIZE ? this.begun[file] + atLeast(told) : 0;
    if (told === NO_SIZE) this.known[file] = Number.isNaN(known) ? 1 : known;
    else if (told < 0) this.known[file] = Math.max(atLeast(told), known || 0);
    else if (mayBeShort && told < known && told !== this.smaller[file]) this.smaller[file] = told;
    else if (told >= 0) {
      this.known[file] = told;
      this.smaller[file] = UNKNOWN_SIZE;
    }
    return this.known[file];
  }

  forget(file: number): void {
    this.known[file] = UNKNOWN_SIZE;
    this.smaller[file] = UNKNOWN_SIZE;
  }
}
