import { grown, ratio } from '../support/arrays.js';
import { type EventBatch, isReference, Op } from '../trace/batch.js';
import type { BatchConsumer } from '../trace/trace.js';
import type { NetworkModel } from './analysis.js';
import type { Placement } from './placement.js';
import { NO_SITE } from './site-map.js';

/** A first pass, for how many files a replay must hold and for the paper's parameters as the trace shows them. */
export class Survey implements BatchConsumer {
  files = 0;
  private references = 0;
  private reads = 0;
  private fromPrimary = 0;
  /** References that follow another to the same file, and those of them that come from the same site as it. */
  private followers = 0;
  private stayers = 0;
  private latest = new Int32Array(0);

  constructor(private readonly placement: Placement) {}

  consume({ length, op, file, fileCount }: EventBatch): void {
    this.files = Math.max(this.files, fileCount);
    this.latest = grown(this.latest, fileCount);
    const { latest } = this;
    const { site, primary, resets } = this.placement;
    for (let row = 0; row < length; row++) {
      if (resets[row]) latest[file[row]] = NO_SITE;
      if (!isReference(op[row])) continue;
      this.references++;
      if (op[row] === Op.read) this.reads++;
      if (site[row] === primary[row]) this.fromPrimary++;
      if (latest[file[row]] !== NO_SITE) this.followers++;
      if (latest[file[row]] === site[row]) this.stayers++;
      latest[file[row]] = site[row];
    }
  }

  model(sites: number): NetworkModel {
    const primaryShare = ratio(this.fromPrimary, this.references);
    // With locality l, the site repeats with chance l + (1 − l) × this.
    const byChance = primaryShare ** 2 + (1 - primaryShare) ** 2 / Math.max(1, sites - 1);
    const locality = Math.max(0, ratio(ratio(this.stayers, this.followers) - byChance, 1 - byChance));
    return { sites, readShare: ratio(this.reads, this.references), primaryShare, locality };
  }
}
