import { grown } from '../../../support/arrays.js';
import { RandomStream } from '../../../support/random.js';
import { type EventBatch, isReference, Op } from '../../../trace/batch.js';
import { FileIds } from '../../../trace/file-ids.js';
import type { BatchConsumer } from '../../../trace/trace.js';
import { type Network, primaryShareOf, SERVER_SITE } from './schema.js';

const NO_SITE = -1;
/** A live file's record: its primary site, the site of its last reference, and its random stream. */
const [PRIMARY, LATEST, KEY, COUNTER] = [0, 1, 2, 3];
const WORDS = 4;

/** Fills the `site` column. A file's sites depend only on the seed, its name and how many references it has had. */
export class SiteAssigner implements BatchConsumer {
  private readonly ids = new FileIds();
  private records = new Int32Array(0);
  private readonly root: RandomStream;
  private readonly random = new RandomStream();
  private readonly primaryShare: number;

  constructor(
    private readonly spec: Network,
    seed: string,
  ) {
    this.root = RandomStream.named(seed, 'network');
    this.primaryShare = primaryShareOf(spec);
  }

  consume(batch: EventBatch): void {
    this.ids.assign(batch);
    this.records = grown(this.records, batch.fileCount * WORDS, NO_SITE);
    const { records, random } = this;
    const { length, op, file, site } = batch;
    const { readShare, locality = 0 } = this.spec;
    for (let row = 0; row < length; row++) {
      const at = file[row] * WORDS;
      const isNew = records[at + PRIMARY] === NO_SITE;
      if (isNew) this.beginFile(batch, row);
      const primary = records[at + PRIMARY];
      if (!isReference(op[row])) {
        site[row] = primary;
        if (op[row] === Op.delete) records[at + PRIMARY] = NO_SITE;
        continue;
      }
      random.key = records[at + KEY];
      random.counter = records[at + COUNTER];
      // Always three draws, so that a change of read share moves no site, and a change of locality no write.
      const stays = random.next() < locality && records[at + LATEST] !== NO_SITE;
      const drawn = this.siteAt(random.next(), primary);
      const opDraw = random.next();
      records[at + COUNTER] = random.counter;
      // A file with no `present` or `create` row shows its primary site by its first reference.
      if (!stays) records[at + LATEST] = isNew && this.primaryShare > 0 ? primary : drawn;
      site[row] = records[at + LATEST];
      if (readShare !== undefined) op[row] = opDraw < readShare ? Op.read : Op.write;
    }
  }

  private beginFile({ file, names }: EventBatch, row: number): void {
    const { records, spec } = this;
    const at = file[row] * WORDS;
    const random = this.random.branchFrom(this.root, names.low[row], names.high[row]);
    const anySite = random.below(spec.sites);
    records[at + PRIMARY] = spec.scenario === 'server' ? SERVER_SITE : anySite;
    records[at + LATEST] = NO_SITE;
    records[at + KEY] = random.key;
    records[at + COUNTER] = random.counter;
  }

  /** The primary site takes its share of the uniform numbers, and the others split the rest evenly. */
  private siteAt(u: number, primary: number): number {
    const { primaryShare } = this;
    if (u < primaryShare) return primary;
    const other = Math.floor(((u - primaryShare) / (1 - primaryShare)) * (this.spec.sites - 1));
    return other < primary ? other : other + 1;
  }
}
