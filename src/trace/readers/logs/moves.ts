// A trace has no renames. Each file goes by its last name from its first event on, and so keeps its age and its tier.
import { firstAbove } from '../../../support/arrays.js';
import { InputError } from '../../../support/errors.js';
import { EventBatch, Op } from '../../batch.js';
import type { Labels } from '../../labels.js';
import { appendRow } from '../copy-rows.js';
import { MoveOp, NAME_JOINT } from '../fields/operations.js';
import { Spool } from '../spool.js';

/** Each is held in memory, and a Map has room for twice as many. */
const MAX_CHANGES = 2 ** 23;
const NEVER = Number.POSITIVE_INFINITY;

/** A rename or a delete. Changes are numbered in the order of the log. */
interface Change {
  from: string;
  to: string | undefined;
  /** Of the file that it renames, once that is known. Each row would otherwise follow all later renames. */
  fate?: Fate;
}

/** What becomes of a file: the name that it goes by, and the change that deletes or replaces it. */
interface Fate {
  name: string;
  end: number;
}

/** The renames and deletes of a log, of files and of whole folders. */
export class Moves {
  private readonly changes: Change[] = [];
  private readonly times: number[] = [];
  /** By path, the changes that take it with all below it, and those that end only a file of that very name. */
  private readonly ofTrees = new Map<string, number[]>();
  private readonly ofFiles = new Map<string, number[]>();
  private readonly lastArrival = new Map<string, number>();
  /** The deletes that the log's rows hold, so that a listing adds only the others. */
  private readonly written = new Set<string>();

  constructor(private readonly hasListing: boolean) {}

  /** The log with plain deletes in place of its moves. It is read to its end before the first row comes. */
  async *follow(batches: AsyncIterable<EventBatch>, labels: Labels): AsyncIterable<EventBatch> {
    const spool = new Spool(labels);
    try {
      let hasMoves = false;
      for await (const batch of batches) {
        hasMoves ||= batch.op.subarray(0, batch.length).some((op) => op >= MoveOp.rename);
        spool.add(batch);
      }
      if (!hasMoves) return yield* spool.batches();
      for await (const batch of spool.batches()) for (let row = 0; row < batch.length; row++) this.note(batch, row);
      yield* this.renamed(spool.batches(), new EventBatch(labels));
    } finally {
      spool.close();
    }
  }

  /** Gives files that were listed at `time` the names that they have in the log, and returns when to delete each. */
  renameListed({ names, length }: EventBatch, time: number): number[] {
    if (this.changes.length === 0) return [];
    const next = firstAbove(this.times, time);
    return Array.from({ length }, (_, row) => {
      const { name, end } = this.fateOf(names.text(row), next);
      names.setString(row, name);
      return end === NEVER || this.written.has(`${end} ${name}`) ? NEVER : this.times[end];
    });
  }

  private note({ op, names, time }: EventBatch, row: number): void {
    if (!isChange(op[row])) return;
    const number = this.changes.length;
    if (number === MAX_CHANGES) {
      throw new InputError(
        `The log has more than ${MAX_CHANGES.toLocaleString('en')} renames and deletes, which is the most that can be followed. Read a shorter period.`,
      );
    }
    const text = names.text(row);
    const [from, to] = op[row] === Op.delete ? [text] : text.split(NAME_JOINT).map(withoutLastSlash);
    this.changes.push({ from, to });
    this.times.push(time[row]);
    if (from === to) return;
    append(op[row] === Op.delete ? this.ofFiles : this.ofTrees, from, number);
    if (to === undefined) return;
    append(this.ofFiles, to, number);
    this.lastArrival.set(to, number);
  }

  private async *renamed(batches: AsyncIterable<EventBatch>, out: EventBatch): AsyncIterable<EventBatch> {
    /** For each change to come, the files seen so far that it ends. */
    const ending = new Map<number, Set<string>>();
    const folders = new Set<string>();
    let next = 0;

    const namesOn = ({ op, names }: EventBatch, row: number): Iterable<string> => {
      const path = isChange(op[row]) ? this.changes[next].from : names.text(row);
      for (const folder of foldersOf(path)) if (folders.size === folders.add(folder).size) break;
      const { name, end } = this.fateOf(path, next);
      if (!isChange(op[row])) {
        if (end !== NEVER) ending.set(end, (ending.get(end) ?? new Set()).add(name));
        return [name];
      }
      const ended = ending.get(next);
      ending.delete(next++);
      // What the log never named before is taken for a file that is older than the log, unless a listing can tell.
      const isFile = op[row] === Op.delete || (op[row] === MoveOp.deleteTree && !this.hasListing && !folders.has(path));
      return ended ?? (isFile ? [name] : []);
    };

    for await (const batch of batches) {
      for (let row = 0; row < batch.length; row++) {
        for (const name of namesOn(batch, row)) {
          appendRow(out, batch, row);
          out.names.setString(out.length - 1, name);
          if (isChange(batch.op[row])) {
            out.op[out.length - 1] = Op.delete;
            if (this.hasListing) this.written.add(`${next - 1} ${name}`);
          }
          if (!out.isFull) continue;
          yield out;
          out.clear();
        }
      }
    }
    if (out.length > 0) yield out;
  }

  /** Follows the file that has this path before change number `next`. */
  private fateOf(firstPath: string, firstChange: number): Fate {
    const ownRenames: Change[] = [];
    let fate: Fate | undefined;
    for (let [path, next] = [firstPath, firstChange]; !fate; ) {
      const paths = [path, ...foldersOf(path)];
      const leaves = Math.min(...paths.map((each) => firstFrom(this.ofTrees.get(each), next)));
      const end = Math.min(leaves, firstFrom(this.ofFiles.get(path), next));
      const change = end === leaves && end !== NEVER ? this.changes[end] : undefined;
      if (change?.to === undefined) {
        // A file that is renamed to this path later goes by it already.
        const isTaken = paths.some((each) => (this.lastArrival.get(each) ?? -1) >= end);
        fate = { name: isTaken ? `${path}~${end + 1}` : path, end };
        break;
      }
      if (path === change.from) {
        fate = change.fate;
        ownRenames.push(change);
      }
      [path, next] = [change.to + path.slice(change.from.length), end + 1];
    }
    for (const change of ownRenames) change.fate = fate;
    return fate;
  }
}

function isChange(op: number): boolean {
  return op === Op.delete || op >= MoveOp.rename;
}

function withoutLastSlash(path: string): string {
  return path.replace(/[/\\]$/, '');
}

/** The innermost comes first. */
function foldersOf(path: string): string[] {
  const folders: string[] = [];
  for (let at = path.length - 1; at >= 0; at--)
    if (path[at] === '/' || path[at] === '\\') folders.push(path.slice(0, at));
  return folders;
}

function append(lists: Map<string, number[]>, key: string, number: number): void {
  if (!lists.get(key)?.push(number)) lists.set(key, [number]);
}

function firstFrom(numbers: readonly number[] | undefined, least: number): number {
  return numbers?.[firstAbove(numbers, least - 1)] ?? NEVER;
}
