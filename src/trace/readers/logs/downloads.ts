// Clients fetch a large file in many ranges. Counted one by one, all but the first would be hits.
import { grown } from '../../../support/arrays.js';
import { type EventBatch, Op } from '../../batch.js';
import { FileIds } from '../../file-ids.js';
import { type Labels, NO_LABEL } from '../../labels.js';
import { atLeast, NO_SIZE, Portion, UNKNOWN_SIZE } from '../requests.js';
import { Spool } from '../spool.js';

/** In `parts`: the row was added to an earlier one. */
export const JOINED = 0;

/** A client that asks for no further range for so long has ended its download. */
const PAUSE_SECONDS = 300;
/** Transfer tools ask for ranges of whole MiB, which tells them from small files where a log has no status. */
const CHUNK_UNIT = 2 ** 20;

interface Download {
  /** The batch of its first request, counted from the trace's first. */
  firstBatch: number;
  openUntil: number;
  /** Whether the short chunk that ends a file has come. Others of the same second may still be logged after it. */
  hasLastChunk: boolean;
  requests: number;
  /** NaN if some request does not tell. */
  bytes: number;
  /** The file's size, or NaN if only ranges tell of it. */
  wholeSize: number;
  /** The furthest end of its ranges, if the log has offsets. */
  reach: number;
  isAnonymous: boolean;
}

interface Request {
  row: number;
  download: Download;
  isFirst: boolean;
}

/**
 * The same rows with their files numbered. The first request of a download stands for all, and the others are marked
 * `JOINED`. Batches wait in a spool until the downloads that begin in them have ended.
 */
export async function* joinDownloads(batches: AsyncIterable<EventBatch>, labels: Labels): AsyncIterable<EventBatch> {
  const ids = new FileIds();
  const downloads = new OpenDownloads();
  const spool = new Spool(labels);
  const waiting: Request[][] = [];
  let [seen, released] = [0, 0];

  async function* releaseUpTo(end: number): AsyncIterable<EventBatch> {
    const first = spool.batchCount - (seen - released);
    for await (const batch of spool.batches(false, first, first + end - released)) {
      released++;
      yield joined(batch, waiting.shift() ?? []);
    }
    if (released === seen) spool.close();
  }

  try {
    for await (const batch of batches) {
      ids.assign(batch);
      const requests = downloads.follow(batch, seen++);
      const firstOpen = Math.min(downloads.endPaused(batch.time[batch.length - 1]), seen);
      if (firstOpen === seen && waiting.length === 0) {
        released++;
        yield joined(batch, requests);
        continue;
      }
      spool.add(batch);
      waiting.push(requests);
      yield* releaseUpTo(firstOpen);
    }
    yield* releaseUpTo(seen);
  } finally {
    spool.close();
  }
}

function joined(batch: EventBatch, requests: readonly Request[]): EventBatch {
  for (const { row, download, isFirst } of requests) {
    const { bytes, wholeSize, reach } = download;
    // Without users, only ranges that make up the whole file are known to be one client's.
    if (download.requests === 1 || (download.isAnonymous && bytes !== wholeSize)) continue;
    batch.parts[row] = isFirst ? download.requests : JOINED;
    if (!isFirst) continue;
    if (!Number.isNaN(batch.sent[row])) batch.sent[row] = bytes;
    batch.size[row] = wholeSize >= 0 ? wholeSize : atLeast(reach || bytes || 0);
  }
  return batch;
}

/** The downloads that a further range may still join, by file and user. */
class OpenDownloads {
  private readonly byFile = new Map<number, Map<number, Download>>();
  private wholeSizes = new Float64Array(0);

  /** Returns the rows that begin or continue a download. */
  follow(batch: EventBatch, batchNumber: number): Request[] {
    this.wholeSizes = grown(this.wholeSizes, batch.fileCount, UNKNOWN_SIZE);
    const { wholeSizes, byFile } = this;
    const { op, file, size, parts, sent } = batch;
    const requests: Request[] = [];
    for (let row = 0; row < batch.length; row++) {
      const id = file[row];
      const portion = parts[row];
      if (op[row] !== Op.read) {
        if (byFile.size > 0) byFile.delete(id);
        wholeSizes[id] = op[row] === Op.delete || size[row] < 0 ? UNKNOWN_SIZE : size[row];
        continue;
      }
      if (size[row] >= 0 && !(portion === Portion.unmarked && size[row] < wholeSizes[id])) wholeSizes[id] = size[row];
      else if (size[row] < NO_SIZE && atLeast(size[row]) > wholeSizes[id]) wholeSizes[id] = UNKNOWN_SIZE;
      if (!(portion < 0)) continue;
      const bytes = Number.isNaN(sent[row]) && size[row] < NO_SIZE ? atLeast(size[row]) : sent[row];
      const request = this.request(batch, row, bytes, batchNumber);
      if (request) requests.push(request);
    }
    return requests;
  }

  /** Returns the first batch in which a download begins that is still open. */
  endPaused(now: number): number {
    let firstOpen = Number.POSITIVE_INFINITY;
    for (const [file, byUser] of this.byFile) {
      for (const [user, { openUntil, firstBatch }] of byUser) {
        if (now > openUntil) byUser.delete(user);
        else firstOpen = Math.min(firstOpen, firstBatch);
      }
      if (byUser.size === 0) this.byFile.delete(file);
    }
    return firstOpen;
  }

  private request(batch: EventBatch, row: number, bytes: number, firstBatch: number): Request | undefined {
    const [file, user, time, portion] = [batch.file[row], batch.user[row], batch.time[row], batch.parts[row]];
    const wholeSize = this.wholeSizes[file];
    const isAnonymous = user === NO_LABEL;
    if (bytes === 0 || bytes >= wholeSize || (isAnonymous && !(wholeSize > 0))) return undefined;
    let open = this.byFile.get(file)?.get(user);
    if (open && (time > open.openUntil || (isAnonymous && open.bytes + bytes > wholeSize))) open = undefined;
    const isRange =
      portion === Portion.partial ? wholeSize > 0 || bytes % CHUNK_UNIT === 0 : portion !== Portion.unmarked;
    const isLastChunk = portion === Portion.partial && !isRange && open !== undefined && bytes < open.bytes;
    // A whole answer that fell short was broken off. It continues nothing, but a range may resume it.
    if (!(isRange || isLastChunk || bytes < wholeSize)) return undefined;
    if (portion === Portion.unmarked) open = undefined;

    const download = open ?? {
      firstBatch,
      openUntil: 0,
      hasLastChunk: false,
      requests: 0,
      bytes: 0,
      wholeSize,
      reach: 0,
      isAnonymous,
    };
    download.hasLastChunk ||= isLastChunk;
    download.openUntil = download.hasLastChunk ? time : time + PAUSE_SECONDS;
    download.requests++;
    download.bytes += bytes;
    download.wholeSize = wholeSize;
    if (portion === Portion.placedRange) download.reach = Math.max(download.reach, atLeast(batch.size[row]));
    if (download.bytes >= wholeSize) this.byFile.get(file)?.delete(user);
    else if (!open) this.byFile.set(file, (this.byFile.get(file) ?? new Map()).set(user, download));
    return { row, download, isFirst: !open };
  }
}
