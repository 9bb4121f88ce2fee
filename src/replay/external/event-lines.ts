import { type EventBatch, OP_NAMES, Op } from '../../trace/batch.js';
import type { NameColumn } from '../../trace/names.js';
import { TextBuffer } from '../../trace/writers/text-buffer.js';
import { blankAccess } from '../engines/engine.js';
import { PresentFiles } from '../engines/present-files.js';

const SPACE = 0x20;
const NEWLINE = 0x0a;
const PERCENT = 0x25;
const DELETE = 0x7f;
/** Room for a line without its name. */
const LINE_BYTES = 128;
const encoder = new TextEncoder();
const OP_WORDS = OP_NAMES.map((name) => encoder.encode(`${name} `));
const HEX = encoder.encode('0123456789ABCDEF');

/** Events in the order in which an engine is told of them, kept until it has answered. */
export class SentEvents {
  length = 0;
  readonly op: Uint8Array;
  readonly file: Int32Array;
  readonly size: Float64Array;
  /** When it happens in the replay, which for `present` is not the time on its line. */
  readonly time: Float64Array;
  /** For `present`: a number that its run of such rows shares, or 0 before the first other event. */
  readonly run: Int32Array;
  /** The event's number in the trace, from 1. */
  readonly number: Float64Array;
  /** The lines that tell of them. */
  text = new Uint8Array(0);

  constructor(readonly capacity: number) {
    this.op = new Uint8Array(capacity);
    this.file = new Int32Array(capacity);
    this.size = new Float64Array(capacity);
    this.time = new Float64Array(capacity);
    this.run = new Int32Array(capacity);
    this.number = new Float64Array(capacity);
  }

  line(at: number): string {
    return new TextDecoder().decode(this.text).split('\n')[at];
  }
}

const GROUP_EVENTS = 4096;

/** Turns a trace into the protocol's lines, a group at a time. `present` files go in the order of their last use. */
export class EventLines {
  private readonly buffer = new TextBuffer();
  private readonly nameBuffer = new TextBuffer();
  private group = new SentEvents(GROUP_EVENTS);
  private ready: SentEvents[] = [];
  private rows = 0;
  private runs = 0;
  private readonly present = new PresentFiles('seen');
  /** The name and the event's number of each file in `present`. */
  private presentNames: string[] = [];
  private presentNumbers: number[] = [];

  /** The groups that are complete with this batch. */
  add(batch: EventBatch): SentEvents[] {
    const { length, op, time, file, size, names } = batch;
    for (let row = 0; row < length; row++) {
      this.rows++;
      if (this.present.endsAt(batch, row)) this.sendPresent();
      if (op[row] === Op.present) {
        row = this.holdBack(batch, row) - 1;
        continue;
      }
      this.beginLine(op[row], time[row], file[row], op[row] === Op.delete ? 0 : size[row], this.rows);
      writeName(this.buffer, names, row);
      this.endLine();
    }
    return this.takeReady();
  }

  /** The groups that are left at the trace's end. */
  finish(): SentEvents[] {
    if (this.present.length > 0) this.sendPresent();
    return this.takeReady();
  }

  /** Gives the row after the last that it held back. */
  private holdBack(batch: EventBatch, from: number): number {
    const to = this.present.add(batch, from);
    for (let row = from; row < to; row++) {
      if (row > from) this.rows++;
      writeName(this.nameBuffer, batch.names, row);
      this.presentNames[batch.file[row]] = Buffer.from(this.nameBuffer.take()).toString();
      this.presentNumbers[batch.file[row]] = this.rows;
    }
    return to;
  }

  private sendPresent(): void {
    const { present } = this;
    this.runs++;
    const access = blankAccess();
    present.drain(access, (file) => {
      this.group.run[this.group.length] = present.isOpening ? 0 : this.runs;
      this.beginLine(Op.present, access.lastUse, file, access.size, this.presentNumbers[file]);
      this.group.time[this.group.length - 1] = present.time;
      this.buffer.text(this.presentNames[file]);
      this.endLine();
    });
    this.presentNames = [];
    this.presentNumbers = [];
  }

  private beginLine(op: number, time: number, file: number, size: number, number: number): void {
    const { buffer, group } = this;
    const at = group.length++;
    group.op[at] = op;
    group.time[at] = time;
    group.file[at] = file;
    group.size[at] = size;
    group.number[at] = number;
    buffer.reserve(LINE_BYTES);
    buffer.span(OP_WORDS[op]);
    buffer.decimal(time);
    buffer.byte(SPACE);
    buffer.integer(file);
    buffer.byte(SPACE);
    buffer.integer(size);
    buffer.byte(SPACE);
  }

  private endLine(): void {
    this.buffer.byte(NEWLINE);
    if (this.group.length === this.group.capacity) this.closeGroup();
  }

  private closeGroup(): void {
    this.group.text = this.buffer.take().slice();
    this.ready.push(this.group);
    this.group = new SentEvents(GROUP_EVENTS);
  }

  private takeReady(): SentEvents[] {
    if (this.group.length > 0) this.closeGroup();
    return this.ready.splice(0);
  }
}

/** Percent-encodes all but printable ASCII, so that a name is one field in any language and locale. */
function writeName(buffer: TextBuffer, names: NameColumn, row: number): void {
  const start = names.low[row];
  if (!names.isText[row]) {
    buffer.reserve(LINE_BYTES);
    if (names.high[row] === 0) buffer.integer(start);
    else buffer.text(names.text(row));
    return;
  }
  buffer.reserve(names.high[row] * 3 + 1);
  for (let at = start; at < start + names.high[row]; at++) {
    const byte = names.bytes[at];
    if (byte > SPACE && byte < DELETE && byte !== PERCENT) {
      buffer.byte(byte);
      continue;
    }
    buffer.byte(PERCENT);
    buffer.byte(HEX[byte >> 4]);
    buffer.byte(HEX[byte & 15]);
  }
}
