import { InputError } from '../../../support/errors.js';
import { raiseCaution } from '../../../support/running-call.js';
import type { ByteInput } from '../byte-input.js';
import { MAX_LINE_BYTES } from '../lines.js';

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE, COMMA, COLON, SPACE, LF] = Buffer.from('"\\[]{},: \n');
const MAX_LISTS = 4096;
const NEXT_PAGE = /^Next(Token|ContinuationToken|Marker|KeyMarker)$/;

/** Says where a JSON document has its records, and may add fields to them. */
export interface RecordFinder {
  /** The fields of an outer object that list the records. Without them, every outermost object is a record. */
  under?: readonly string[];
  /** Whether numbers and texts may stand between the records. */
  hasOtherValues?: boolean;
  /**
   * Gives the text to put after a record's opening brace, or undefined to drop the record. `lists` is the number of
   * lists around it, and `isFirst` whether it starts the innermost. `text` gives its bytes as Latin-1.
   */
  fieldsFor?(text: () => string, lists: number, isFirst: boolean): string | undefined;
  /** Once all is read: why the records are not all that there should be. */
  faultAtEnd?(): string | undefined;
}

/** The records of JSON documents of any size and layout, one a line. Their insides are checked by whoever reads these. */
export async function* jsonRecordLines(input: ByteInput, finder: RecordFinder): AsyncGenerator<Uint8Array> {
  const splitter = new RecordSplitter(input.name, finder);
  for await (const chunk of input.chunks) yield splitter.split(chunk);
  splitter.end();
}

class RecordSplitter {
  private out = Buffer.alloc(2 ** 16);
  private used = 0;
  private records = 0;
  private record = Buffer.alloc(2 ** 12);
  private length = 0;
  /** Brackets that are open in the record at hand, and outside it. */
  private depth = 0;
  private readonly around: number[] = [];
  private isFirst = false;
  private isInText = false;
  private isEscaped = false;
  /** Outside records: the last text, which before a list is its name. */
  private key = '';
  private isInList = false;
  private previous = SPACE;
  private hasNextPage = false;

  constructor(
    private readonly name: string,
    private readonly finder: RecordFinder,
  ) {}

  split(chunk: Uint8Array): Uint8Array {
    this.used = 0;
    for (let at = 0; at < chunk.length; ) {
      if (this.depth > 0) at = this.copyRecord(chunk, at);
      else this.passOver(chunk[at++]);
    }
    return this.out.subarray(0, this.used);
  }

  end(): void {
    if (this.depth + this.around.length > 0 || this.isInText) throw this.fault('the JSON is cut short.');
    const fault = this.finder.faultAtEnd?.();
    if (fault) throw new InputError(`${this.name} ${fault}`);
    if (this.hasNextPage) raiseCaution({ kind: 'listing-page', input: this.name });
  }

  private passOver(byte: number): void {
    const { around, finder } = this;
    if (this.isInText) {
      this.isInText = this.isEscaped || byte !== QUOTE;
      this.isEscaped = !this.isEscaped && byte === BACKSLASH;
      if (this.isInText && this.key.length < 200) this.key += String.fromCharCode(byte);
      return;
    }
    if (byte <= SPACE || byte === COMMA) return;
    if (around.length === 0) this.hasNextPage = false;
    const isAmongRecords = finder.under === undefined || (this.isInList && around.length === 2);
    if (byte === OPEN && isAmongRecords) {
      this.record[0] = OPEN;
      this.length = 1;
      this.depth = 1;
    } else if (byte === OPEN || byte === OPEN_LIST) {
      if (around.length === 1) this.isInList = byte === OPEN_LIST && finder.under?.includes(this.key) === true;
      if (around.push(byte === OPEN ? CLOSE : CLOSE_LIST) > MAX_LISTS) throw this.fault('the JSON nests too deeply.');
      this.isFirst = true;
    } else if (byte === CLOSE || byte === CLOSE_LIST) {
      if (around.pop() !== byte) throw this.fault(`found a ${String.fromCharCode(byte)} that closes nothing.`);
      this.isFirst = false;
    } else if (around.length === 0 || (isAmongRecords && !finder.hasOtherValues)) {
      throw this.fault(`expected a JSON object, found ${JSON.stringify(String.fromCharCode(byte))}.`);
    } else if (byte === QUOTE) {
      this.hasNextPage ||= this.previous === COLON && NEXT_PAGE.test(this.key);
      this.isInText = true;
      this.key = '';
    }
    this.previous = byte;
  }

  private copyRecord(chunk: Uint8Array, from: number): number {
    let { depth, isInText, isEscaped, length } = this;
    const room = length + chunk.length - from;
    if (room > this.record.length) this.record = Buffer.concat([this.record], room * 2);
    const { record } = this;
    let at = from;
    while (at < chunk.length && depth > 0) {
      const byte = chunk[at++];
      record[length++] = Math.max(byte, SPACE);
      if (isEscaped) isEscaped = false;
      else if (byte === QUOTE) isInText = !isInText;
      else if (isInText) isEscaped = byte === BACKSLASH;
      else if (byte === OPEN || byte === OPEN_LIST) depth++;
      else if (byte === CLOSE || byte === CLOSE_LIST) depth--;
    }
    this.depth = depth;
    this.isInText = isInText;
    this.isEscaped = isEscaped;
    this.length = length;
    if (length > MAX_LINE_BYTES) throw this.fault('it is longer than 1 MiB, the limit.');
    if (depth === 0) this.endRecord();
    return at;
  }

  private endRecord(): void {
    const { record, length, finder } = this;
    const text = () => record.toString('latin1', 0, length);
    const fields = finder.fieldsFor ? finder.fieldsFor(text, this.around.length, this.isFirst) : '';
    this.isFirst = false;
    if (fields === undefined) return;
    const room = this.used + length + fields.length + 1;
    if (room > this.out.length) this.out = Buffer.concat([this.out], room * 2);
    this.used += this.out.write(`{${fields}`, this.used, 'latin1');
    this.used += record.copy(this.out, this.used, 1, length);
    this.out[this.used++] = LF;
    this.records++;
  }

  private fault(message: string): InputError {
    return new InputError(`${this.name}, record ${this.records + 1}: ${message}`);
  }
}
