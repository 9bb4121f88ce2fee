import { quoted } from '../../../support/errors.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import { formatNumber, formatSize } from '../../../support/units.js';
import { EventBatch, type OptionalColumn } from '../../batch.js';
import { rowsInListOrder } from '../archives/stored-order.js';
import { appendRow } from '../copy-rows.js';
import { isoDate } from '../fields/dates.js';
import { NOT_YET_DATED } from '../fields/record-times.js';
import type { ReadPass } from '../read-pass.js';
import { Spool } from '../spool.js';
import { ListingDate, type Span } from './listing-date.js';
import type { TraceFile } from './s3-inventory.js';
import { CURRENT, LISTED_AGAIN, SharedNames, versionName } from './shared-names.js';
import { Totals } from './totals.js';
import { parentsOf, showsFolder } from './unmarked-folders.js';

/** The most that a folder is taken to need for itself, and for each entry in it. */
const FOLDER_BYTES = { own: 2 ** 13, entry: 2 ** 8 };

/** A listing's rows, and what is known of them all. `file` holds the number of a row's input, and `sent` its identity. */
class Rows {
  readonly spool: Spool;
  readonly totals = new Totals();
  readonly names = new SharedNames();
  readonly date = new ListingDate();

  constructor({ labels }: ReadPass, columns: ReadonlySet<OptionalColumn>) {
    this.spool = new Spool(labels, columns);
  }

  add(batch: EventBatch): void {
    if (batch.length === 0) return;
    for (const consumer of [this.totals, this.names, this.date]) consumer.consume(batch);
    this.spool.add(batch);
  }
}

/**
 * The `present` rows of all the listings of a trace, one for each thing that is stored. They wait in a spool, since
 * only all of them tell the date, and which are totals, folders or old versions.
 */
export class Listing {
  /** When it was taken, or `NOT_YET_DATED` if it holds no time at all. `settleDate` sets it. */
  time = NOT_YET_DATED;
  readonly name: string;
  private rows: Rows;
  private readonly columns: ReadonlySet<OptionalColumn>;
  private stated: number;
  private firstStated = Number.POSITIVE_INFINITY;

  constructor(
    private readonly files: readonly TraceFile[],
    columns: ReadonlySet<OptionalColumn>,
    private readonly pass: ReadPass,
  ) {
    this.name = files[0].name;
    this.columns = new Set([...columns, 'sent']);
    this.rows = new Rows(pass, this.columns);
    this.stated = files.reduce((latest, file) => Math.max(latest, file.listedAt ?? latest), NOT_YET_DATED);
  }

  async load(rowsOf: (file: TraceFile) => AsyncIterable<EventBatch>, mayHideFolders: boolean): Promise<void> {
    const { files, columns, pass } = this;
    const numbers = new Map(files.map((file, number) => [file, number]));
    async function* numbered(file: TraceFile): AsyncIterable<EventBatch> {
      for await (const batch of rowsOf(file)) {
        batch.file.fill(numbers.get(file) ?? 0);
        yield batch;
      }
    }
    let hasFolders = false;
    for await (const batch of rowsInListOrder(files, numbered, columns, pass.labels)) {
      const { time } = batch;
      for (let row = 0; row < batch.length; row++) {
        if (time[row] > this.stated) this.stated = time[row];
        if (time[row] < this.firstStated && time[row] !== NOT_YET_DATED) this.firstStated = time[row];
      }
      hasFolders ||= mayHideFolders && showsFolder(batch);
      this.rows.add(batch);
    }
    const folderBytes = hasFolders ? await this.leaveOutFolders() : 0;
    const totals = this.rows.totals.places(folderBytes);
    if (totals.size > 0) await this.rewrite((_, __, place) => (totals.has(place) ? 'total' : undefined));
    await this.settleSharedNames();
  }

  /** Dates the listing, and says what that assumes. */
  settleDate(logged: Span): void {
    const { log, options } = this.pass;
    const { date } = this.rows;
    if (this.stated - this.firstStated >= SECONDS_PER_DAY && options.listedAt === undefined) {
      log.caution(
        this.name,
        `its rows are dated from ${isoDate(this.firstStated)} to ${isoDate(this.stated)}, and were taken as one listing, so files that are gone may count. ` +
          'Keep one scan, or give --as log if the rows are events. --listed-at ends this caution.',
      );
    }
    if (date.futureFiles > 0) {
      log.warn(
        this.name,
        `times in the future were taken as the time of the listing, for ${formatNumber(date.futureFiles)} of its files.`,
      );
    }
    this.time = options.listedAt ?? this.stated;
    if (this.time !== NOT_YET_DATED) return;
    const { time, outliers, newest } = date.estimate(logged);
    this.time = time;
    if (time === NOT_YET_DATED) return;
    const except =
      outliers === 0
        ? ''
        : ` but for ${formatNumber(outliers)} of its files. Their times, up to ${isoDate(newest)}, follow a long silence, and were put down to a wrong clock`;
    log.warn(
      this.name,
      `the listing was dated ${isoDate(time)}, the newest time in it${except}. If it was taken later, its files are older and idler: --listed-at says when.`,
    );
  }

  /** Its rows at `time`, than which no file is newer. */
  async *rowsAt(time: number): AsyncIterable<EventBatch> {
    for await (const batch of this.rows.spool.batches()) {
      const { born, seen } = batch;
      batch.time.fill(time, 0, batch.length);
      batch.sent.fill(Number.NaN, 0, batch.length);
      for (let row = 0; row < batch.length; row++) {
        if (born[row] > time) born[row] = time;
        if (seen[row] > time) seen[row] = time;
      }
      yield batch;
    }
  }

  close(): void {
    this.rows.spool.close();
  }

  /** Returns how many bytes the folders may need for themselves. */
  private async leaveOutFolders(): Promise<number> {
    const folders = await parentsOf(this.rows.spool.batches());
    const largest = { name: '', size: 0 };
    let [ownBytes, fileBytes] = [0, 0];
    await this.rewrite(
      ({ file, size, names }, row) => {
        ownBytes += FOLDER_BYTES.entry + (file[row] < 0 ? 0 : FOLDER_BYTES.own);
        if (file[row] < 0) {
          fileBytes += size[row];
          return undefined;
        }
        if (size[row] > largest.size) Object.assign(largest, { name: names.text(row), size: size[row] });
        return 'folder, since other entries are inside it';
      },
      (batch) => folders.find(batch),
    );
    // du -h rounds up by as much as a tenth.
    if (largest.size > 1.1 * fileBytes + ownBytes) {
      this.pass.log.caution(
        this.name,
        `the folder ${quoted(largest.name)} has ${formatSize(largest.size)}, but the files that are listed only ${formatSize(fileBytes)}, ` +
          'so files and bytes are too few. List every file, as find -type f or du -a does.',
      );
    }
    return ownBytes;
  }

  private async settleSharedNames(): Promise<void> {
    const { log } = this.pass;
    const fates = await this.rows.names.fates(this.rows.spool.batches());
    if (!fates) return;
    let versions = 0;
    await this.rewrite(({ names, born }, row, place) => {
      const fate = fates.of(place);
      if (fate === LISTED_AGAIN) return 'file that is listed again';
      if (fate === CURRENT) return undefined;
      names.setString(row, versionName(names.text(row), born[row], fate));
      versions++;
      return undefined;
    });
    if (versions > 0) {
      log.warn(
        this.name,
        `rows that share a name were all counted. The newest keeps the name, and ${formatNumber(versions)} more got # and a number after it, as old versions.`,
      );
    }
    if (fates.changedFiles > 0) {
      log.caution(
        this.name,
        `the inputs seem to be scans of the same files at different times, since ${formatNumber(fates.changedFiles)} of those changed. ` +
          'Each counts once, but files that are gone count too. Keep one scan.',
      );
    }
  }

  /** Replaces the rows. `edit` may change one, or give the reason to leave it out. */
  private async rewrite(
    edit: (batch: EventBatch, row: number, place: number) => string | undefined,
    prepare?: (batch: EventBatch) => void,
  ): Promise<void> {
    const { spool } = this.rows;
    const kept = new EventBatch(this.pass.labels);
    this.rows = new Rows(this.pass, this.columns);
    let place = 0;
    try {
      for await (const batch of spool.batches()) {
        kept.file.fill(batch.file[0], 0, batch.length);
        prepare?.(batch);
        for (let row = 0; row < batch.length; row++) {
          const reason = edit(batch, row, place++);
          if (reason) this.pass.log.leaveOut(reason);
          else appendRow(kept, batch, row);
        }
        this.rows.add(kept);
        kept.clear();
      }
    } finally {
      spool.close();
    }
  }
}
