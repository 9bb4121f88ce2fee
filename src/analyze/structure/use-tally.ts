import { FileSlots, Generations, NO_FILE } from '../../prefetch/file-slots.js';
import { grown } from '../../support/arrays.js';
import { SESSION_GAP } from '../../support/time.js';
import { WARM_ROWS } from '../../support/warm.js';
import { type EventBatch, isReference, Op } from '../../trace/batch.js';
import { NO_LABEL } from '../../trace/labels.js';
import type { BatchConsumer } from '../../trace/trace.js';
import { Busiest } from './busiest.js';
import { type Folders, NO_FOLDER } from './folders.js';

const TEN_MINUTES = 600;
const HOUR = 3600;
export const HOURS = 24;
const NO_REFERENCE = -2;

/** Who uses files, when, and in what order. A use is a read, a write or a create. */
export class UseTally implements BatchConsumer {
  uses = 0;
  references = 0;
  /** Those with a use. */
  users = 0;
  sessions = 0;
  readonly busiestUsers = new Busiest(TEN_MINUTES);
  readonly busiestReferences = new Busiest(1);
  readonly usesByHour = new Float64Array(HOURS);
  /** From a reference to its user's next. References without a user count as those of one more. */
  steps = 0;
  stepsInFolder = 0;
  stepsAsLastTime = 0;
  reads = 0;
  partialReads = 0;
  bytesRead = 0;
  bytesSent = 0;
  /** Sums over the reads of the products of their bytes, which show how far a few large ones decide the totals. */
  readonly products = { sentSent: 0, sentSize: 0, sizeSize: 0 };
  private readonly streams = new Map<number, number>();
  private lastUse = new Float64Array(0);
  private lastFolder = new Int32Array(0);
  private readonly generations = new Generations();
  private readonly lastFile = new FileSlots(this.generations);
  private readonly successors = new FileSlots(this.generations);

  constructor(private readonly folders: Folders) {}

  consume({ length, time, op, file, user, size, sent, fileCount }: EventBatch): void {
    this.successors.reserve(fileCount);
    const { ofRow } = this.folders;
    for (let row = 0, stream = 0, streamUser = Number.NaN; row < length; row++) {
      if (row % WARM_ROWS === 0) this.successors.warm(file, row, Math.min(row + WARM_ROWS, length));
      if (op[row] === Op.present) continue;
      if (op[row] === Op.delete) {
        this.successors.clear(file[row]);
        this.generations.retire(file[row]);
        continue;
      }
      if (user[row] !== streamUser) stream = this.streamOf(user[row]);
      streamUser = user[row];
      this.uses++;
      const hour = Math.floor(time[row] / HOUR);
      this.usesByHour[hour - Math.floor(hour / HOURS) * HOURS]++;
      if (user[row] !== NO_LABEL) this.visit(stream, time[row]);
      if (!isReference(op[row])) continue;
      this.references++;
      this.busiestReferences.add(time[row]);
      this.step(stream, file[row], ofRow[row]);
      if (op[row] === Op.read) this.read(size[row], sent[row]);
    }
  }

  private streamOf(user: number): number {
    let stream = this.streams.get(user);
    if (stream !== undefined) return stream;
    stream = this.streams.size;
    this.streams.set(user, stream);
    if (user !== NO_LABEL) this.users++;
    this.lastUse = grown(this.lastUse, stream + 1, Number.NEGATIVE_INFINITY);
    this.lastFolder = grown(this.lastFolder, stream + 1, NO_REFERENCE);
    return stream;
  }

  private visit(stream: number, time: number): void {
    const { busiestUsers, lastUse } = this;
    if (time - lastUse[stream] > SESSION_GAP) this.sessions++;
    if (busiestUsers.periodOf(time) !== busiestUsers.periodOf(lastUse[stream])) busiestUsers.add(time);
    lastUse[stream] = time;
  }

  private step(stream: number, file: number, folder: number): void {
    const { lastFile, lastFolder, successors } = this;
    if (lastFolder[stream] !== NO_REFERENCE) this.steps++;
    if (folder !== NO_FOLDER && folder === lastFolder[stream]) this.stepsInFolder++;
    const before = lastFile.get(stream);
    if (before !== NO_FILE) {
      if (successors.get(before) === file) this.stepsAsLastTime++;
      successors.set(before, file);
    }
    lastFile.set(stream, file);
    lastFolder[stream] = folder;
  }

  private read(size: number, sent: number): void {
    this.reads++;
    this.bytesRead += size;
    const moved = Number.isNaN(sent) ? size : sent;
    this.bytesSent += moved;
    this.products.sentSent += moved * moved;
    this.products.sentSize += moved * size;
    this.products.sizeSize += size * size;
    if (sent < size) this.partialReads++;
  }
}
