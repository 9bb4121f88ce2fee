import { grown } from '../../../support/arrays.js';
import { sortValues } from '../../../support/sort-values.js';
import { keep, WARM_ROWS } from '../../../support/warm.js';
import { Op } from '../../../trace/batch.js';
import type { EventBuffer } from '../../event-buffer.js';
import { uniformAt } from '../../groups/shuffle.js';
import type { Site } from '../../site.js';
import type { ClassModel } from './class-model.js';
import type { FileCatalogue } from './file-catalogue.js';
import type { LoadCurve } from './load-curve.js';
import type { Fitted } from './schema.js';
import { Visitors } from './visitors.js';

/** A file's record. A gap g is played as g × (SCALE + g × QUADRATIC), so that the gaps add up to the file's span. */
const [CLASS, NAME, OWNER, KEY, EVENTS, EVENTS_BEFORE, SIZE, LARGEST] = [0, 1, 2, 3, 4, 5, 6, 7];
const [SPAN_RANK, SCALE, QUADRATIC, PERIOD, END, INDEX, MOMENT] = [8, 9, 10, 11, 12, 13, 14];
/** A further user takes over after each gap of at least HANDOVER. USER is NOBODY while that user is left out. */
const [BORROWED, USER, VISITORS, VISITED, HANDOVER, SESSION_KEY, VISITORS_BEFORE] = [15, 16, 17, 18, 19, 20, 21];
const MEMBER = 22;
const FIELDS = 23;
/** What a file's key is varied by, for the events that it has away from its run. */
const APART = 64;
const NOBODY = -1;
/** Up to this many files, their room grows fourfold: a copy of the records is slow, and unused room takes no memory. */
const QUICK_GROWTH_FILES = 2 ** 21;
/** The longest gap gives up at most this share of itself before all gaps shrink alike. */
const MOST_SHRINK = 0.5;

/** What is drawn for a file before its first event. Its start and span are on its class's clock. */
export interface Life {
  classIndex: number;
  key: number;
  /** Its place in its run, from 0. All else is the same for the files of a run. */
  member: number;
  /** For a file that takes part in its group's visits: where each of its events lies. */
  positions: number[] | undefined;
  events: number;
  period: number;
  start: number;
  span: number;
  spanRank: number;
  /** The tick at which its period ends, or at which the file that it borrows is deleted. */
  endTick: number;
  /** Of the class's files before it in this period: their events but the first, and their visitors. */
  eventsBefore: number;
  visitorsBefore: number;
  visitors: number;
  sessionKey: number;
}

/** The files that have events still to come. */
export class ActiveFiles {
  length = 0;
  /** The tick of each file's next event. */
  private due = new Float64Array(0);
  private records = new Float64Array(0);
  private readonly positions: (number[] | undefined)[] = [];
  /** Those of the file that is being added. */
  private gaps = new Float64Array(0);
  private readonly upcoming = new Int32Array(WARM_ROWS);
  private readonly visitors: Visitors;

  constructor(
    private readonly fitted: Fitted,
    private readonly site: Site,
    private readonly catalogue: FileCatalogue,
    private readonly load: LoadCurve,
  ) {
    this.visitors = new Visitors(fitted, site, catalogue.classes);
  }

  /** Takes on the catalogue's current file, and plays it up to `untilTick`. */
  add(life: Life, untilTick: number, out: EventBuffer): void {
    const file = this.length++;
    if (file === this.due.length) {
      this.due = grown(this.due, Math.max(this.length, Math.min(4 * this.length, QUICK_GROWTH_FILES)));
      this.records = grown(this.records, this.due.length * FIELDS);
    }
    const { records, catalogue } = this;
    const model = catalogue.classes[life.classIndex];
    const at = file * FIELDS;
    records[at + CLASS] = life.classIndex;
    records[at + NAME] = catalogue.file.name;
    records[at + OWNER] = catalogue.file.owner;
    records[at + SIZE] = catalogue.file.size;
    records[at + LARGEST] = model.resizes?.largestOf(catalogue.file.size, catalogue.file.sizeRank) ?? 0;
    records[at + KEY] = life.key;
    records[at + MEMBER] = life.member;
    records[at + EVENTS] = life.events;
    records[at + SPAN_RANK] = life.spanRank;
    records[at + END] = life.endTick;
    records[at + EVENTS_BEFORE] = life.eventsBefore;
    records[at + VISITORS_BEFORE] = life.visitorsBefore;
    records[at + BORROWED] = catalogue.file.isBorrowed ? 1 : 0;
    records[at + USER] = catalogue.file.owner < this.site.profile.users.count ? catalogue.file.owner : NOBODY;
    records[at + VISITORS] = life.visitors;
    records[at + VISITED] = 0;
    records[at + SESSION_KEY] = life.sessionKey;
    records[at + INDEX] = 0;
    records[at + PERIOD] = life.period;
    records[at + MOMENT] = life.positions?.[0] ?? life.start;
    if (this.fitted.visits) this.positions[file] = life.positions;
    this.drawGaps(life);
    if (!life.positions) this.fitGapsToSpan(at, life);
    records[at + HANDOVER] = this.handoverGap(life);
    this.due[file] = this.load.tickAt(this.positionInRun(at, model, records[at + MOMENT]));
    this.play(file, untilTick, out);
  }

  playAll(untilTick: number, out: EventBuffer): void {
    // Downward, so that the file which takes a finished one's place has had its turn.
    const { due, records, upcoming } = this;
    for (let file = this.length - 1; file >= 0; ) {
      let count = 0;
      for (; file >= 0 && count < WARM_ROWS; file--) if (due[file] < untilTick) upcoming[count++] = file;
      let total = 0;
      for (let at = 0; at < count; at++) {
        const first = upcoming[at] * FIELDS;
        total += records[first] + records[first + 7] + records[first + 14] + records[first + FIELDS - 1];
      }
      keep(total);
      for (let at = 0; at < count; at++) this.play(upcoming[at], untilTick, out);
    }
  }

  /** The long gaps take up the difference, since it is the short ones that decide hits on a small disk. */
  private fitGapsToSpan(at: number, { classIndex, events, span }: Life): void {
    const model = this.catalogue.classes[classIndex];
    const { gaps } = this;
    let total = 0;
    let squares = 0;
    let longest = 0;
    for (let index = 0; index < events - 1; index++) {
      const gap = gaps[index];
      total += gap;
      squares += gap * gap;
      if (gap > longest) longest = gap;
    }
    const quadratic = total > 0 && !model.isRelative ? Math.max((span - total) / squares, -MOST_SHRINK / longest) : 0;
    const scale = total > 0 ? span / (total + quadratic * squares) : 0;
    this.records[at + SCALE] = scale;
    this.records[at + QUADRATIC] = scale * quadratic;
  }

  private drawGaps({ classIndex, events, spanRank, key, positions }: Life): void {
    const model = this.catalogue.classes[classIndex];
    this.gaps = grown(this.gaps, events - 1);
    const { gaps } = this;
    for (let index = 0; index < events - 1; index++)
      gaps[index] = positions
        ? positions[index + 1] - positions[index]
        : model.gapAfter(index, events | 0, spanRank, key);
  }

  /** One user's events lie close together, so it is the longest gaps that part one user from the next. It reorders `gaps`. */
  private handoverGap({ classIndex, events, visitors }: Life): number {
    if (visitors === 0 || visitors >= events - 1) return 0;
    // Nobody owns a common file, so its first read brings a user whatever the gap.
    if (this.catalogue.classes[classIndex].isCommon) this.gaps[0] = Number.POSITIVE_INFINITY;
    return sortValues(this.gaps.subarray(0, events - 1))[events - 1 - visitors];
  }

  private handOver(at: number): void {
    const { records } = this;
    const owner = records[at + OWNER] | 0;
    const visited = records[at + VISITED]++ | 0;
    const set = Math.floor(owner / this.fitted.users);
    records[at + USER] = this.catalogue.owners.hasVisitor(visited + 1, records[at + SESSION_KEY] | 0, set)
      ? this.visitors.visitorOf(records[at + CLASS] | 0, records[at + VISITORS_BEFORE] + visited, owner)
      : NOBODY;
  }

  private userOf(at: number, index: number, isLifeCycle: boolean): number {
    const { records } = this;
    const user = records[at + USER] | 0;
    if (isLifeCycle && records[at + BORROWED]) return NOBODY;
    if (user === NOBODY) return isLifeCycle ? this.catalogue.owners.keeperOf(records[at + OWNER]) : NOBODY;
    return index > 0 ? this.visitors.userOf(records[at + CLASS] | 0, records[at + EVENTS_BEFORE] + index, user) : user;
  }

  private play(file: number, untilTick: number, out: EventBuffer): void {
    const { records, load, site } = this;
    const at = file * FIELDS;
    const model = this.catalogue.classes[records[at + CLASS] | 0];
    const events = records[at + EVENTS] | 0;
    const key = records[at + KEY] | 0;
    const positions = model.groupVisits && this.positions[file];
    let tick = this.due[file];
    while (tick < untilTick) {
      const index = records[at + INDEX]++ | 0;
      if (index > 0 || !model.isPresent) {
        const op = model.opAt(index, events, key);
        if (model.resizes && index > 0 && op !== Op.delete) {
          const uses = model.isDeleted ? events - 1 : events;
          records[at + SIZE] = model.resizes.sizeAt(index, uses, records[at + SIZE], records[at + LARGEST], key);
        }
        const user = this.userOf(at, index, op === Op.delete || (index === 0 && op === Op.create));
        const bytes = Math.round(records[at + SIZE] * (site.profile.sizeUnit ?? 1));
        if (user >= site.firstUser && user < site.endUser)
          out.add(tick / load.ticksPerMs, op, records[at + NAME], bytes, user);
      }
      if (index + 1 < events) {
        const gap = positions
          ? positions[index + 1] - positions[index]
          : model.gapAfter(index, events, records[at + SPAN_RANK], key);
        const hasVisitorsLeft = records[at + VISITED] < records[at + VISITORS];
        if (hasVisitorsLeft && (gap >= records[at + HANDOVER] || (index === 0 && model.isCommon))) this.handOver(at);
        const wait = positions ? gap : gap * (records[at + SCALE] + gap * records[at + QUADRATIC]);
        records[at + MOMENT] += wait;
        const position = model.runs.isTight
          ? model.positionOf(records[at + MOMENT], records[at + PERIOD])
          : this.positionInRun(at, model, records[at + MOMENT] - wait * this.earlyShare(at, model, index));
        // Events of one tick are sorted by user, which could put a file's own out of order.
        tick = Math.max(tick + 1, load.tickAt(position));
      }
      if (index + 1 >= events || tick >= records[at + END]) {
        this.remove(file);
        return;
      }
    }
    this.due[file] = tick;
  }

  /** With nothing between them, a run's files share a tick, in which they are sorted by name and so stay in order. */
  private positionInRun(at: number, model: ClassModel, moment: number): number {
    const period = this.records[at + PERIOD];
    const position = model.positionOf(moment, period);
    const lag = this.records[at + MEMBER] * model.runs.between;
    return Math.max(position, Math.min(position + lag, (period + 1) * this.fitted.events - 1));
  }

  /** An event away from its run comes anywhere in the gap before it, so the file keeps its number of events. */
  private earlyShare(at: number, model: ClassModel, index: number): number {
    const draw = uniformAt(index, (this.records[at + KEY] | 0) + APART + this.records[at + MEMBER]);
    return draw < model.runs.apart ? draw / model.runs.apart : 0;
  }

  private remove(file: number): void {
    const last = --this.length;
    if (file === last) return;
    this.due[file] = this.due[last];
    if (this.fitted.visits) this.positions[file] = this.positions[last];
    const { records } = this;
    for (let field = 0; field < FIELDS; field++) records[file * FIELDS + field] = records[last * FIELDS + field];
  }
}
