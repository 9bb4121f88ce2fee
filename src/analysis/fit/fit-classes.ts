import type { FittedClass } from '../../model/parts/fitted/schema.js';
import { sum } from '../../support/arrays.js';
import { ClassTree, type Emphasis, type Group } from './class-tree.js';
import type { FileFeatures } from './features.js';
import type { FileLives } from './file-lives.js';
import { fitClass } from './fit-class.js';

/** A class's line has this much besides its fields: the indent, and `renewed`. */
const LINE_BYTES = 24;
/** Cuts that gain less than this change no replay. */
const LEAST_GAIN = 1e-7;

/** One way to make classes from files. */
export interface Recipe extends Emphasis {
  mostPhases: number;
}

/** As many classes as fit into `bytes` of a profile, busiest first. */
export function fitClasses(lives: FileLives, features: FileFeatures, recipe: Recipe, bytes: number): FittedClass[] {
  const tree = new ClassTree(lives, features, recipe);
  const describe = (group: Group) => {
    const spec = fitClass(lives, group, recipe.mostPhases);
    return { group, spec, bytes: writtenBytes(spec) };
  };
  const leaves = tree.roots.map(describe);
  for (let used = sum(leaves.map((leaf) => leaf.bytes)); ; ) {
    const leaf = leaves.reduce((best, other) => (other.group.cut.gain > best.group.cut.gain ? other : best));
    if (leaf.group.cut.gain < LEAST_GAIN) break;
    const halves = tree.split(leaf.group).map(describe);
    used += sum(halves.map((half) => half.bytes)) - leaf.bytes;
    if (used > bytes) break;
    leaves.splice(leaves.indexOf(leaf), 1, ...halves);
  }
  const busyness = ({ events }: FittedClass) => events[0] + events[events.length - 1];
  return leaves.map(({ spec }) => spec).sort((a, b) => busyness(b) - busyness(a));
}

/** As YAML, which is the longer form: it has no quotes, but a space after each comma. */
export function writtenBytes(value: object): number {
  return JSON.stringify(value).replaceAll(',', ', ').length + LINE_BYTES;
}
