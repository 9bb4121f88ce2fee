// A trace sorted by file. Where files do not affect each other, that is all a bill needs, and far quicker to go through.
import { grown } from '../../../support/arrays.js';
import { type EventBatch, Op } from '../../../trace/batch.js';
import type { Recording } from '../../../trace/recording.js';
import { feed } from '../../../trace/trace.js';
import { blankAccess } from '../../engines/engine.js';
import { PresentFiles } from '../../engines/present-files.js';
import { FileFacts, NOWHERE } from '../file-facts.js';
import { FileRules, type RulesOfFile } from '../file-rules.js';
import type { Layout } from '../layout.js';

/** Histories take 36 bytes of memory for each event. */
const MOST_EVENTS = 50_000_000;
const NONE = -1;

/**
 * The numbers kept for each life of a file. It lasts from `begin`, its first row or a listing of it, to `end`, which is
 * a delete (`isDeleted`), another listing, or Infinity. `place` is NOWHERE unless it begins in a listing.
 */
export const Life = {
  weight: 0,
  begin: 1,
  end: 2,
  isDeleted: 3,
  place: 4,
  size: 5,
  since: 6,
  born: 7,
  lastUse: 8,
  moved: 9,
  /** When the new rules meet it. -1 unless it is listed and then only read. */
  age: 10,
  width: 11,
} as const;

/** The numbers kept for each read, write and create. `detail` is a read's further ranges, or a create's listed tier + 1. */
export const Row = { time: 0, size: 1, sent: 2, opAndDetail: 3, width: 4 } as const;
export const OPS = 4;

/** The lives that are under the same rules, the oldest first. */
export interface Kin extends RulesOfFile {
  lives: number[];
  /** If they are a sample, how many like lives each stands for. */
  factors?: number[];
}

export interface FileHistories {
  /** When the warm-up ends and the new rules take over, and when the trace ends. */
  start: number;
  end: number;
  lives: Float64Array;
  rows: Float64Array;
  /** Each life's rows go from its own entry up to the next. */
  firstRow: Int32Array;
  kins: Kin[];
  /** The moves that every file had before the switch. */
  formerCommon: RulesOfFile['formerMoves'];
}

/** Whether each file's history alone gives its bill. Spare copies and small files' places need the replay. */
export function suitsHistories({ tiers, switchedFrom }: Layout, { events }: Recording): boolean {
  const isPlain = tiers.every(
    ({ capacity, library, minimumSize, onRead }) =>
      capacity === undefined && !library && minimumSize === 0 && onRead !== 'copy',
  );
  return isPlain && switchedFrom !== undefined && events <= MOST_EVENTS;
}

/** The layout is a switch, so its former rules have placed the listed files, whatever the new ones are. */
export async function historiesOf(trace: Recording, layout: Layout, warmup = 0): Promise<FileHistories> {
  const survey = new LifeSurvey(trace, layout);
  await feed(trace, [survey]);
  survey.placePresent();
  const { lives, rowCounts, lifeOfRow } = survey;
  const firstRow = new Int32Array(rowCounts.length + 1);
  for (let life = 0; life < rowCounts.length; life++) firstRow[life + 1] = firstRow[life] + rowCounts[life];
  const rows = new Float64Array(firstRow[rowCounts.length] * Row.width);
  const nextRow = firstRow.slice();
  const start = survey.first + warmup;
  for (let at = 0; at < rowCounts.length * Life.width; at += Life.width) {
    const isListed = lives[at + Life.place] !== NOWHERE;
    lives[at + Life.age] = isListed ? Math.max(start, lives[at + Life.begin]) - lives[at + Life.born] : -1;
  }
  let position = 0;
  const consume = ({ length, time, op, size, sent, parts }: EventBatch) => {
    for (let row = 0; row < length; row++, position++) {
      if (op[row] > Op.create) continue;
      const at = nextRow[lifeOfRow[position]]++ * Row.width;
      const isRead = op[row] === Op.read;
      if (!isRead) lives[lifeOfRow[position] * Life.width + Life.age] = -1;
      const ranges = isRead && parts[row] > 1 ? parts[row] - 1 : 0;
      const detail = op[row] === Op.create ? (survey.listedTiers.get(position) ?? NONE) + 1 : ranges;
      rows[at + Row.time] = time[row];
      rows[at + Row.size] = size[row];
      rows[at + Row.sent] = isRead && !Number.isNaN(sent[row]) ? sent[row] : size[row];
      rows[at + Row.opAndDetail] = op[row] + OPS * detail;
    }
  };
  await feed(trace, [{ consume }]);
  survey.switchOver(start);
  const kins = [...survey.kins.values()];
  const ageOf = (life: number) => lives[life * Life.width + Life.age];
  for (const kin of kins) kin.lives.sort((a, b) => ageOf(b) - ageOf(a));
  return { start, end: survey.last, lives, rows, firstRow, kins, formerCommon: survey.rules.formerCommon };
}

/** Gives each row its life, and places listed files as a replay does. */
class LifeSurvey {
  lives = new Float64Array(0);
  readonly rowCounts: number[] = [];
  readonly lifeOfRow: Int32Array;
  /** By the position of a create that names its tier. */
  readonly listedTiers = new Map<number, number>();
  readonly kins = new Map<number, Kin>();
  readonly rules: FileRules;
  first = Number.NaN;
  last = Number.NaN;
  private readonly facts = new FileFacts(blankAccess());
  private readonly present = new PresentFiles('seen');
  private readonly lifeOf: Int32Array;
  private position = 0;

  constructor(
    { events, fileCount }: Recording,
    private readonly layout: Layout,
  ) {
    this.lifeOfRow = new Int32Array(events);
    this.lifeOf = new Int32Array(fileCount).fill(NONE);
    this.rules = new FileRules(layout, this.facts);
    this.rules.reserve(fileCount);
    this.facts.reserve(fileCount, false);
  }

  consume(batch: EventBatch): void {
    const { rules, present, lifeOf } = this;
    const { length, time, op } = batch;
    for (let row = 0, heldTo = 0; row < length; row++, this.position++) {
      if (present.endsAt(batch, row)) this.placePresent();
      const file = batch.file[row];
      if (op[row] === Op.delete) {
        this.endLife(file, time[row], true);
        rules.forget(file);
        continue;
      }
      this.facts.weights.noteRow(batch, row);
      rules.meet(batch, row);
      if (op[row] === Op.present) {
        if (row >= heldTo) heldTo = present.add(batch, row);
        continue;
      }
      if (lifeOf[file] === NONE) this.beginLife(file, time[row]);
      this.lifeOfRow[this.position] = lifeOf[file];
      this.rowCounts[lifeOf[file]]++;
      const listed = op[row] === Op.create && rules.listed.of(file);
      if (listed) this.listedTiers.set(this.position, listed.tier);
    }
    if (length === 0) return;
    if (Number.isNaN(this.first)) this.first = time[0];
    this.last = time[length - 1];
  }

  placePresent(): void {
    const { facts, rules, present } = this;
    facts.now = present.time;
    present.drain(facts.event, (file) => {
      const { size, born, lastUse } = facts.event;
      facts.begin(file, size, born, lastUse);
      const place = rules.placeByHistory(file);
      this.endLife(file, facts.now, false);
      const at = this.beginLife(file, facts.now);
      const { lives } = this;
      lives[at + Life.place] = place;
      lives[at + Life.size] = size;
      lives[at + Life.since] = this.layout.tiers[place].stayCountsFromCreation ? born : rules.arrival;
      lives[at + Life.born] = born;
      lives[at + Life.lastUse] = facts.lastUse[file];
      lives[at + Life.moved] = rules.lastMoveOf(file);
    });
  }

  /** Call it last. The kins' moves then have the dates of any service that the switch turns on. */
  switchOver(time: number): void {
    this.facts.now = time;
    this.rules.switchOver();
  }

  private beginLife(file: number, time: number): number {
    const life = this.rowCounts.push(0) - 1;
    const at = life * Life.width;
    this.lifeOf[file] = life;
    this.lives = grown(this.lives, at + Life.width);
    this.lives[at + Life.weight] = this.facts.weights.of(file);
    this.lives[at + Life.begin] = time;
    this.lives[at + Life.end] = Infinity;
    this.lives[at + Life.place] = NOWHERE;
    const key = this.rules.keyOf(file);
    if (!this.kins.get(key)?.lives.push(life)) this.kins.set(key, { ...this.rules.of(file), lives: [life] });
    return at;
  }

  private endLife(file: number, time: number, isDeleted: boolean): void {
    if (this.lifeOf[file] === NONE) return;
    const at = this.lifeOf[file] * Life.width;
    this.lives[at + Life.end] = time;
    this.lives[at + Life.isDeleted] = Number(isDeleted);
    this.lifeOf[file] = NONE;
  }
}
