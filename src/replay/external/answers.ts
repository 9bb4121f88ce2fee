import { quoted } from '../../support/errors.js';
import { type Audit, type Verdict, WrongAnswer } from './audit.js';
import type { SentEvents } from './event-lines.js';

const NEWLINE = 0x0a;
const SPACE = 0x20;
const ZERO = 0x30;
/** Enough for an answer in which six million files leave. */
const LONGEST_ANSWER = 64 * 2 ** 20;
const VERDICTS: readonly Verdict[] = ['hit', 'miss', 'ok'];
const FORM = 'an answer is hit, miss or ok, then the numbers of the files that left. Logs belong on standard error.';

/** Pairs an engine's lines with the events that await them, and hands each to the audit. */
export class Answers {
  /** How many events await an answer. */
  awaited = 0;
  private readonly groups: SentEvents[] = [];
  /** The next event to be answered, within the first group. */
  private at = 0;
  private unfinished: Buffer[] = [];
  private unfinishedBytes = 0;

  constructor(private readonly audit: Audit) {}

  expect(events: SentEvents): void {
    this.groups.push(events);
    this.awaited += events.length;
  }

  /** The first event without an answer, for a message. */
  get nextEvent(): string {
    const [events] = this.groups;
    return `event ${events.number[this.at]} (${quoted(events.line(this.at))})`;
  }

  /** Takes a piece of the engine's output. A `WrongAnswer` from here completes "the engine". */
  read(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      if (this.unfinishedBytes > 0) this.finishLine(chunk.subarray(start, end));
      else this.answer(chunk, start, end);
      start = end + 1;
    }
    if (start === chunk.length) return;
    this.unfinished.push(chunk.subarray(start));
    this.unfinishedBytes += chunk.length - start;
    if (this.unfinishedBytes <= LONGEST_ANSWER) return;
    const where = this.awaited > 0 ? `at ${this.nextEvent}` : 'with no event to answer';
    throw new WrongAnswer(`wrote ${LONGEST_ANSWER} bytes without ending a line, ${where}.`);
  }

  /** The output has ended, perhaps without a last newline. */
  end(): void {
    if (this.unfinishedBytes > 0) this.finishLine(Buffer.alloc(0));
  }

  private finishLine(rest: Buffer): void {
    const line = Buffer.concat([...this.unfinished, rest]);
    this.unfinished = [];
    this.unfinishedBytes = 0;
    this.answer(line, 0, line.length);
  }

  private answer(bytes: Buffer, start: number, end: number): void {
    if (this.awaited === 0) {
      throw new WrongAnswer(
        `wrote ${shown(bytes, start, end)} with no event left to answer. Each event gets one line.`,
      );
    }
    try {
      this.check(bytes, start, end);
    } catch (error) {
      if (!(error instanceof WrongAnswer)) throw error;
      throw new WrongAnswer(`answered ${this.nextEvent} with ${shown(bytes, start, end)}, but ${error.message}`);
    }
    this.awaited--;
    if (++this.at < this.groups[0].length) return;
    this.groups.shift();
    this.at = 0;
  }

  private check(bytes: Buffer, start: number, end: number): void {
    const verdict = verdictAt(bytes, start, end);
    this.audit.begin(this.groups[0], this.at, verdict);
    for (let at = start + verdict.length; at < end; at++) {
      if (bytes[at] <= SPACE) continue;
      let file = 0;
      for (; at < end && bytes[at] > SPACE; at++) {
        const digit = bytes[at] - ZERO;
        if (digit >>> 0 > 9) throw new WrongAnswer(FORM);
        file = file * 10 + digit;
      }
      this.audit.leave(file);
    }
    this.audit.end();
  }
}

function verdictAt(bytes: Buffer, start: number, end: number): Verdict {
  for (const verdict of VERDICTS) {
    let length = 0;
    while (length < verdict.length && bytes[start + length] === verdict.charCodeAt(length)) length++;
    if (length === verdict.length && (start + length === end || bytes[start + length] <= SPACE)) return verdict;
  }
  throw new WrongAnswer(FORM);
}

function shown(bytes: Buffer, start: number, end: number): string {
  return quoted(bytes.toString('utf8', start, end));
}
