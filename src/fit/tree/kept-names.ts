// Which parts of its files' real names a fit keeps. Files that have the same such parts make a branch.
import type { Branch } from '../../model/tree/schema.js';
import type { NameColumn } from '../../trace/names.js';
import type { Trace } from '../../trace/trace.js';
import { withSlashes } from '../../trace/windows-paths.js';
import { largestFolders } from './largest-folders.js';
import { latin1, rootLength, slashesIn } from './path-parts.js';

/** A number of levels, or just what these filters of lifecycle rules look at. */
export type NamesToKeep = number | NameFilters;

export interface NameFilters {
  prefixes: readonly string[];
  suffixes: readonly string[];
}

/** Past so many branches, the buckets before a prefix are no longer told apart. */
const MANY_BRANCHES = 100;
const OTHER_BUCKET = '_/';

/** The row's name as a tree has it, with slashes between its folders. Filters must meet it as it was written. */
export function nameInTree(names: NameColumn, row: number, kept: KeptNames | undefined): NameColumn {
  return typeof kept?.keep === 'object' ? names : withSlashes(names, row);
}

export class KeptNames {
  /** For each branch: the slashes in its path. */
  readonly slashes: number[] = [];
  private readonly parts: [path: string, ending: string][] = [];
  private readonly numbers = new Map<string, number>();

  private constructor(
    readonly keep: NamesToKeep,
    readonly namesBeginWithBucket: boolean | undefined,
    private readonly partsOf: (name: string, branches: number) => [path: string, ending: string],
  ) {}

  /** None if nothing is to be kept. Levels take a pass through the trace. */
  static async of(trace: Trace, keep: NamesToKeep = 0): Promise<KeptNames | undefined> {
    if (typeof keep !== 'number')
      return keep.prefixes.length + keep.suffixes.length > 0
        ? new KeptNames(keep, trace.namesBeginWithBucket, partsFor(keep))
        : undefined;
    if (keep === 0) return undefined;
    const folders = await largestFolders(trace, keep);
    return new KeptNames(keep, trace.namesBeginWithBucket, (name) => {
      let end = rootLength(name);
      for (
        let next = name.indexOf('/', end) + 1;
        next > 0 && folders.has(name.slice(0, next));
        next = name.indexOf('/', end) + 1
      )
        end = next;
      return [name.slice(0, end), ''];
    });
  }

  /** Whether a profile needs a tree for them. Filters that meet no name are news too. */
  get hasAny(): boolean {
    return typeof this.keep === 'object' || this.parts.some(([path]) => path.length > rootLength(path));
  }

  /** What each branch keeps, in the order of their numbers. */
  get branches(): Pick<Branch, 'path' | 'ending'>[] {
    const text = (bytes: string) => Buffer.from(bytes, 'latin1').toString();
    return this.parts.map(([path, ending]) => ({
      ...(path && { path: text(path) }),
      ...(ending && { ending: text(ending) }),
    }));
  }

  branchOf(names: NameColumn, row: number): number {
    const { bytes, low, high, isText } = names;
    const parts = this.partsOf(
      isText[row] ? latin1(bytes, low[row], low[row] + high[row]) : names.text(row),
      this.parts.length,
    );
    const key = `${parts[0]}\0${parts[1]}`;
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, this.parts.length);
    this.slashes.push(slashesIn(parts[0]));
    return this.parts.push(parts) - 1;
  }
}

/** A prefix may begin a name, or follow its root or its bucket. Which it is to be is settled later, so all are kept. */
function partsFor(filters: NameFilters): (name: string, branches: number) => [string, string] {
  const [prefixes, suffixes] = [filters.prefixes, filters.suffixes].map((texts) =>
    texts.map((text) => Buffer.from(text).toString('latin1')).sort((a, b) => b.length - a.length),
  );
  const endOfMatch = (name: string, at: number) => {
    const prefix = prefixes.find((prefix) => name.startsWith(prefix, at));
    return prefix === undefined ? 0 : at + prefix.length;
  };
  let firstBucket: string | undefined;
  return (name, branches) => {
    const ending = suffixes.find((suffix) => name.endsWith(suffix))?.replace(/^.*\//, '') ?? '';
    const root = rootLength(name);
    const key = Math.max(root, name.indexOf('/', root) + 1);
    // Whether all the files share a bucket is a part of settling it.
    firstBucket ??= name.slice(0, key);
    const isFirst = name.slice(0, key) === firstBucket;
    const bare = Math.max(endOfMatch(name, 0), endOfMatch(name, root), isFirst ? key : root);
    const inBucket = endOfMatch(name, key);
    if (inBucket > bare && bare === root && branches >= MANY_BRANCHES)
      return [name.slice(0, root) + OTHER_BUCKET + name.slice(key, inBucket), ending];
    return [name.slice(0, Math.max(bare, inBucket)), ending];
  };
}
