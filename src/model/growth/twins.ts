import { grown, ratio } from '../../support/arrays.js';
import { RandomStream } from '../../support/random.js';
import { DAYS_PER_YEAR, SECONDS_PER_DAY } from '../../support/time.js';
import { EventBatch, Op } from '../../trace/batch.js';
import { FileIds } from '../../trace/file-ids.js';
import { NO_LABEL } from '../../trace/labels.js';
import { appendRow } from '../../trace/readers/copy-rows.js';
import type { Site } from '../site.js';
import { TWIN_STEP } from '../tree/paths.js';
import { drained } from './drained.js';
import { bytesAddedAfter, type GrowthPath, multipleAfter, pathOf } from './path.js';

const WORD = 2 ** 32;
const MOST_TWINS = 2 ** 11;
/** New files are held back more and more until the data is this much above its target. */
const BRAKE = 0.02;
/** A search for a file that may have another twin gives up, until the next event, after so many tries. */
const TRIES = 64;

/** A file's record. */
const [IS_LIVE, TWINS, SIZE, NAME_LOW, NAME_HIGH, USER, SITE, VOLUME, CLASS, WEIGHT] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const FIELDS = 10;

/**
 * Holds any workload's data to its growth path. Files get twins, which are used, resized and deleted as they are,
 * so new data is like the old and the load grows with it. With starting files the rate replaces the workload's own,
 * and some new files are left out if that is faster. Without any the whole is not known, so the rate comes on top.
 */
export class Twins {
  private readonly ids = new FileIds();
  private readonly random: RandomStream;
  private readonly start: number;
  private records = new Float64Array(0);
  private files = 0;
  private hasStartingFiles = false;
  /** The workload's own live bytes, those of them that were there before the start, and those with all twins. */
  private ownBytes = 0;
  private startingBytes = 0;
  private bytes = 0;
  /** The file that gets the next twin, once there is room for half of it. */
  private next = -1;
  private readonly path: GrowthPath | undefined;
  /** Only the creates follow the path, so nothing makes up for what is deleted. */
  private readonly isOfIntake: boolean;
  /** The path's multiple and the additions so far, and the bytes of the twins that were made of live files. */
  private multiple = 1;
  private added = 0;
  private copiedBytes = 0;

  constructor(private readonly site: Site) {
    this.path = pathOf(site.profile);
    this.isOfIntake = site.profile.growing === 'intake';
    this.random = RandomStream.named(site.seed, 'growth');
    this.start = site.startMs / 1000;
  }

  *apply(batches: Iterable<EventBatch>): Iterable<EventBatch> {
    const { additions } = this.site.profile;
    let out: EventBatch | undefined;
    for (const batch of batches) {
      out ??= new EventBatch(batch.labels);
      this.ids.assign(batch);
      this.records = grown(this.records, batch.fileCount * FIELDS);
      for (let row = 0; row < batch.length; row++) {
        const years = (batch.time[row] - this.start) / SECONDS_PER_DAY / DAYS_PER_YEAR;
        this.multiple = multipleAfter(this.path, years);
        if (additions) this.added = bytesAddedAfter(additions, years);
        while (batch.op[row] !== Op.present && this.addTwin(out, batch.time[row])) {
          if (out.isFull) yield* drained(out);
        }
        const isGrown = this.site.growsItself(batch.names.high[row] * WORD + batch.names.low[row]);
        for (let twin = 0, twins = isGrown ? 1 : this.follow(batch, row); twin < twins; twin++) {
          appendRow(out, batch, row);
          out.names.high[out.length - 1] += twin * TWIN_STEP;
          if (out.isFull) yield* drained(out);
        }
      }
    }
    if (out) yield out;
  }

  private get target(): number {
    const isHeld = this.hasStartingFiles && this.path !== undefined && !this.isOfIntake;
    return (isHeld ? this.startingBytes : this.ownBytes) * this.multiple + this.added;
  }

  /** Takes in one row, and says for how many twins it is to be written, the file itself included. */
  private follow(batch: EventBatch, row: number): number {
    const { records } = this;
    const op = batch.op[row];
    const at = batch.file[row] * FIELDS;
    const size = op === Op.delete ? 0 : batch.size[row];
    if (!records[at + IS_LIVE]) {
      const twins = this.twinsOfNew(op);
      const { names, user, site, volume } = batch;
      records.set(
        [1, twins, 0, names.low[row], names.high[row], user[row], site[row], volume[row], batch.class[row]],
        at,
      );
      records[at + WEIGHT] = batch.weight[row];
      this.files = Math.max(this.files, batch.file[row] + 1);
      this.hasStartingFiles ||= op === Op.present && size > 0;
      if (op !== Op.create) this.startingBytes += size;
    }
    this.ownBytes += size - records[at + SIZE];
    this.bytes += (size - records[at + SIZE]) * records[at + TWINS];
    records[at + SIZE] = size;
    if (op !== Op.delete) return records[at + TWINS];
    records[at + IS_LIVE] = 0;
    if (this.next === batch.file[row]) this.next = -1;
    return records[at + TWINS];
  }

  private twinsOfNew(op: number): number {
    if (op === Op.present) return 1;
    const { target, ownBytes, isOfIntake } = this;
    const brake = Math.min(1, Math.max(0, 1 + (target - this.bytes) / (BRAKE * target)));
    const isFree = op === Op.create && this.hasStartingFiles && ownBytes > 0 && !isOfIntake;
    const twins = isFree ? (target / ownBytes) * brake : this.multiple + (isOfIntake ? 0 : ratio(this.added, ownBytes));
    return Math.min(MOST_TWINS, Math.floor(twins + this.random.next()));
  }

  /** Creates a twin of some live file if the data is behind its target. */
  private addTwin(out: EventBatch, time: number): boolean {
    const { records, target } = this;
    const room = this.isOfIntake ? this.added - this.copiedBytes : target - this.bytes;
    if (room <= 0) return false;
    const most = Math.min(MOST_TWINS - 1, target / this.ownBytes + Number(this.isOfIntake));
    for (let tries = 0; this.next < 0 && tries < TRIES; tries++) {
      const file = this.random.below(this.files);
      if (records[file * FIELDS + IS_LIVE] && records[file * FIELDS + TWINS] < most + 0.5) this.next = file;
    }
    const at = this.next * FIELDS;
    if (this.next < 0 || records[at + SIZE] / 2 > room) return false;
    const row = out.length++;
    out.time[row] = time;
    out.op[row] = Op.create;
    out.names.setWords(row, records[at + NAME_LOW], records[at + NAME_HIGH] + records[at + TWINS]++ * TWIN_STEP);
    out.size[row] = records[at + SIZE];
    out.weight[row] = records[at + WEIGHT];
    out.user[row] = records[at + USER];
    out.site[row] = records[at + SITE];
    out.volume[row] = records[at + VOLUME];
    out.class[row] = records[at + CLASS];
    out.request[row] = out.tier[row] = NO_LABEL;
    this.bytes += records[at + SIZE];
    this.copiedBytes += records[at + SIZE];
    this.next = -1;
    return true;
  }
}
