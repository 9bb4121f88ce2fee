import { grown } from '../support/arrays.js';
import { type EventBatch, isReference, Op } from '../trace/batch.js';
import type { BatchConsumer } from '../trace/trace.js';
import { NO_SITE, type SiteMap } from './site-map.js';

/** For each row of the latest batch: its site, and its file's primary site. Feed it before those that read it. */
export class Placement implements BatchConsumer {
  site = new Int32Array(0);
  /** `NO_SITE` until it is known, which it is for every reference. */
  primary = new Int32Array(0);
  /** 1 where the row ends a file's life or begins one, so that what was kept for the id no longer holds. */
  resets = new Uint8Array(0);
  private primaries = new Int32Array(0);

  constructor(private readonly sites: SiteMap) {}

  consume(batch: EventBatch): void {
    const { length, op, file } = batch;
    this.site = grown(this.site, length);
    this.primary = grown(this.primary, length);
    this.resets = grown(this.resets, length);
    this.primaries = grown(this.primaries, batch.fileCount, NO_SITE);
    const { site, primary, resets, primaries, sites } = this;
    const { server } = sites;
    for (let row = 0; row < length; row++) {
      site[row] = sites.siteOf(batch, row);
      const goesOn = (isReference(op[row]) || op[row] === Op.present) && primaries[file[row]] !== NO_SITE;
      if (!goesOn) primaries[file[row]] = server === NO_SITE || op[row] === Op.delete ? site[row] : server;
      primary[row] = primaries[file[row]];
      resets[row] = goesOn ? 0 : 1;
    }
  }
}
