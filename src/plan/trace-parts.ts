import { RuleGroups } from '../replay/tiers/cloud/rule-groups.js';
import type { Lifecycle, Tier } from '../replay/tiers/layout.js';
import { grown } from '../support/arrays.js';
import { type EventBatch, Op } from '../trace/batch.js';
import { rowFilter } from '../trace/filter.js';
import { idleAt } from '../trace/idle-at.js';
import { feed, type Trace, traceOfRows } from '../trace/trace.js';

const UNMET = -1;

/** The events of the files whose names meet the same rules, over the whole trace's span. */
export interface TracePart {
  rules: readonly number[];
  trace: Trace;
}

/** Splits a repeatable trace by the rules that its files' names meet. It keeps a number for each event, not a copy. */
export async function partsOf(trace: Trace, lifecycle: Lifecycle, tiers: readonly Tier[]): Promise<TracePart[]> {
  const groups = new RuleGroups(lifecycle, tiers, []);
  const groupsByBatch: (Uint8Array | Int32Array)[] = [];
  const used = new Set<number>();
  const span = { first: Number.NaN, last: Number.NaN };
  let groupOf = new Int32Array(0);
  const consume = (batch: EventBatch) => {
    const { length, time, op, file, fileCount } = batch;
    groupOf = grown(groupOf, fileCount, UNMET);
    const byRow = new Int32Array(length);
    for (let row = 0; row < length; row++) {
      if (groupOf[file[row]] === UNMET) {
        groupOf[file[row]] = groups.add(batch, row);
        if (op[row] !== Op.delete) used.add(groupOf[file[row]]);
      }
      byRow[row] = groupOf[file[row]];
      if (op[row] === Op.delete) groupOf[file[row]] = UNMET;
    }
    groupsByBatch.push(groups.rules.length <= 2 ** 8 ? Uint8Array.from(byRow) : byRow);
    if (length === 0) return;
    if (Number.isNaN(span.first)) span.first = time[0];
    span.last = time[length - 1];
  };
  await feed(trace, [{ consume }]);

  async function* rowsOf(group: number): AsyncIterable<EventBatch> {
    let index = -1;
    const filter = rowFilter((_, row) => groupsByBatch[index][row] === group);
    yield idleAt(span.first);
    for await (const batch of trace.rows()) {
      index++;
      const part = filter(batch);
      if (part.length > 0) yield part;
    }
    yield idleAt(span.last);
  }
  const { name, columns, paths } = trace;
  return [...used].map((group) => ({
    rules: groups.rules[group],
    trace: traceOfRows({ name, columns, paths, repeatable: true, rows: () => rowsOf(group) }),
  }));
}
