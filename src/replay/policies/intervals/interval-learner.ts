import { firstAbove, grown } from '../../../support/arrays.js';
import { type EventBatch, isReference, Op } from '../../../trace/batch.js';
import { FileWeights, sizeOfOne } from '../../../trace/sampling/weights.js';
import { type BatchConsumer, feed, type Trace } from '../../../trace/trace.js';
import { IntervalTable, sizeClassOf } from './interval-table.js';

/** What was known of a trace's idle intervals at a given time. */
export type IntervalHistory = (time: number) => IntervalTable;

const FIRST_LESSON_EVENTS = 256;
/** Laws are learnt anew whenever the events have grown by this factor, which keeps the cost per event constant. */
const GROWTH = 1.5;

/**
 * Collects the idle intervals of a trace. It may run ahead of the engines, since `knownAt` gives only what the
 * events before a time show. An interval that a delete, an overwrite or the present moment cuts short is censored;
 * one that began before the trace is left out.
 */
export class IntervalLearner implements BatchConsumer {
  private readonly ended = new IntervalTable();
  private readonly weights = new FileWeights();
  private lastUse = new Float64Array(0);
  private sizeClass = new Uint8Array(0);
  private readonly lessons = [new IntervalTable()];
  private readonly lessonTimes = [Number.NEGATIVE_INFINITY];
  private events = 0;
  private nextLesson = FIRST_LESSON_EVENTS;
  /** The time of the last event recorded. */
  latest = Number.NaN;
  private end = Number.NaN;

  /** It learns from the first `seconds` of the trace. */
  constructor(private readonly seconds = Number.POSITIVE_INFINITY) {}

  /** The intervals of a whole trace. */
  static async learnAll(trace: Trace): Promise<IntervalTable> {
    const learner = new IntervalLearner();
    await feed(trace, [learner]);
    return learner.tableAt(learner.latest);
  }

  readonly knownAt: IntervalHistory = (time) => this.lessons[firstAbove(this.lessonTimes, time) - 1];

  consume({ length, time, op, file, size, weight, fileCount }: EventBatch): void {
    this.reserve(fileCount);
    for (let row = 0; row < length; row++)
      this.record(time[row], op[row], file[row], sizeOfOne(size[row], weight[row]), weight[row]);
  }

  reserve(files: number): void {
    this.lastUse = grown(this.lastUse, files, Number.NaN);
    this.sizeClass = grown(this.sizeClass, files);
  }

  record(now: number, op: number, file: number, size: number, weight = 1): void {
    if (this.latest >= this.end) return;
    if (Number.isNaN(this.end)) this.end = now + this.seconds;
    const isOver = now >= this.end;
    if (isOver || (this.events >= this.nextLesson && now > this.latest)) this.learn(Math.min(now, this.end));
    this.latest = now;
    this.ended.add(this.sizeClass[file], now - this.lastUse[file], !isReference(op), weight);
    this.weights.note(file, weight);
    this.lastUse[file] = op === Op.delete || op === Op.present ? Number.NaN : now;
    this.sizeClass[file] = op === Op.delete ? 0 : sizeClassOf(size);
    if (op !== Op.present) this.events += weight;
  }

  private learn(time: number): void {
    this.lessons.push(this.tableAt(time));
    this.lessonTimes.push(time);
    this.nextLesson = this.events * GROWTH;
  }

  private tableAt(time: number): IntervalTable {
    const { lastUse, sizeClass } = this;
    const table = new IntervalTable(this.ended.cells.slice());
    for (let file = 0; file < lastUse.length; file++)
      table.add(sizeClass[file], time - lastUse[file], true, this.weights.of(file));
    return table;
  }
}
