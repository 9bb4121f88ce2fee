import { raiseCaution } from '../../../support/running-call.js';
import { type EventBatch, Op } from '../../../trace/batch.js';
import { feed, type Trace, withoutPaths } from '../../../trace/trace.js';
import type { KeyPlace, Layout } from '../layout.js';
import { encoded, Name } from './names.js';
import { PrefixTree } from './prefix-tree.js';

const PLACES: readonly KeyPlace[] = ['whole', 'after-root', 'after-bucket'];

const filtersOf = ({ lifecycle }: Layout, end: 'prefixes' | 'suffixes') => [
  ...new Set(lifecycle?.rules.flatMap((rule) => (rule.enabled && rule.actions.length > 0 ? rule[end] : []))),
];
const prefixesOf = (layout: Layout) => filtersOf(layout, 'prefixes');

/** All that the layouts' rules look for in a name. None if they treat all names alike. */
export function nameFiltersOf(given: readonly Layout[]): { prefixes: string[]; suffixes: string[] } | undefined {
  const layouts = given.flatMap((layout) => [layout, layout.switchedFrom ?? []].flat());
  const buckets = layouts.flatMap(({ lifecycle }) => (lifecycle?.bucket === undefined ? [] : `${lifecycle.bucket}/`));
  const prefixes = [...layouts.flatMap(prefixesOf), ...buckets];
  const suffixes = layouts.flatMap((layout) => filtersOf(layout, 'suffixes'));
  return prefixes.length + suffixes.length > 0 ? { prefixes, suffixes } : undefined;
}

export function writesByFolder(layouts: readonly Layout[]): boolean {
  return layouts.some(({ tiers }) => tiers.some(({ library }) => library?.gatherFolders !== undefined));
}

/** The trace, without its paths if it is a generated one and neither a rule nor a library looks at them. */
export function forLayouts(trace: Trace, layouts: readonly Layout[]): Trace {
  return nameFiltersOf(layouts) || writesByFolder(layouts) ? trace : withoutPaths(trace);
}

/** Whether `withKeysFound` has to go through the trace. */
export function needsNames(layout: Layout): boolean {
  return prefixesOf(layout).length > 0 || layout.lifecycle?.bucket !== undefined;
}

/** The layouts, each knowing where in this trace's names the keys begin. It says which prefixes match no file. */
export async function withKeysFound(trace: Trace, layouts: readonly Layout[]): Promise<Layout[]> {
  const surveys = new Map(layouts.filter(needsNames).map((layout) => [layout, new Survey(layout)]));
  if (surveys.size > 0) await feed(trace, [...surveys.values()]);
  return layouts.map((layout) => {
    const suffixes = filtersOf(layout, 'suffixes');
    if (trace.keptFolders !== undefined && suffixes.length > 0)
      raiseCaution({ kind: 'made-up-endings', hierarchy: layout.name, suffixes });
    const survey = surveys.get(layout);
    if (!survey || !layout.lifecycle) return layout;
    // An Azure prefix begins with the container, which is what such a reader puts first.
    const followsBucket = Boolean(trace.namesBeginWithBucket) && layout.provider !== 'azure';
    const keys = layout.lifecycle.keys ?? survey.likeliest(followsBucket);
    survey.cautionOfUnmatched(keys, trace.keptFolders);
    return { ...layout, lifecycle: { ...layout.lifecycle, keys } };
  });
}

class Survey {
  private readonly name = new Name();
  private readonly prefixes: string[];
  /** For each place, the prefixes that no name has had there yet. */
  private readonly unmatched: Record<KeyPlace, Set<string>>;
  private readonly tree = new PrefixTree<string>();
  private readonly ownBucket: Uint8Array | undefined;
  private readonly isMet: boolean[] = [];
  private firstBucket: Uint8Array | undefined;
  private hasSeveralBuckets = false;
  private example = '';

  constructor(private readonly layout: Layout) {
    this.prefixes = prefixesOf(layout);
    for (const prefix of this.prefixes) this.tree.add(encoded(prefix), prefix);
    const all = () => new Set(this.prefixes);
    this.unmatched = { whole: all(), 'after-root': all(), 'after-bucket': all() };
    const bucket = layout.lifecycle?.bucket;
    this.ownBucket = bucket === undefined ? undefined : encoded(`${bucket}/`);
  }

  consume({ length, op, file, names }: EventBatch): void {
    const { name, isMet } = this;
    for (let row = 0; row < length; row++) {
      const wasMet = isMet[file[row]];
      isMet[file[row]] = op[row] !== Op.delete;
      if (wasMet || op[row] === Op.delete) continue;
      name.turnTo(names, row);
      this.example ||= names.text(row);
      const path = name.keyStart('after-root');
      if (this.ownBucket && !name.has(this.ownBucket, path)) continue;
      this.firstBucket ??= name.bucket();
      this.hasSeveralBuckets ||= !name.has(this.firstBucket, path);
      for (const place of PLACES) {
        for (const prefix of name.prefixesIn(this.tree, name.keyStart(place))) this.unmatched[place].delete(prefix);
      }
    }
  }

  /** The place at which most prefixes are found, unless the trace's format settles it. */
  likeliest(followsBucket: boolean): KeyPlace {
    const found = (place: KeyPlace) => this.prefixes.length - this.unmatched[place].size;
    const bare = found('after-root') > found('whole') ? 'after-root' : 'whole';
    const lead = found('after-bucket') - found(bare);
    const isToss =
      !followsBucket && lead === 0 && found(bare) > 0 && !this.hasSeveralBuckets && Boolean(this.firstBucket?.length);
    if (!(followsBucket || lead > 0 || isToss)) return bare;
    if (isToss || this.hasSeveralBuckets) {
      raiseCaution({ kind: 'guessed-bucket', hierarchy: this.layout.name, file: this.example, areSeveral: !isToss });
    }
    return 'after-bucket';
  }

  cautionOfUnmatched(place: KeyPlace, keptFolders: number | undefined): void {
    const prefixes = [...this.unmatched[place]];
    const isBucketAbsent = this.ownBucket && !this.firstBucket;
    if (prefixes.length === 0 && !isBucketAbsent) return;
    const bucket = isBucketAbsent ? (this.layout.lifecycle?.bucket ?? '') : undefined;
    const rules = { hierarchy: this.layout.name, bucket, prefixes };
    if (keptFolders === undefined) raiseCaution({ kind: 'unmatched-rule', ...rules, file: this.example });
    else {
      const levels = prefixes.map((prefix) => prefix.replace(/^\/|\/$/g, '').split('/').length);
      const needed = Math.max(0, ...levels) + Number(place === 'after-bucket');
      raiseCaution({ kind: 'unkept-names', ...rules, kept: keptFolders, needed: Math.max(1, needed) });
    }
  }
}
