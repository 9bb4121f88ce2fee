// A file that is already older than two rules ask fares the same under both, so a search need not bill it twice.
import type { Move } from '../layout.js';

const sameTiers = (one?: readonly number[], other?: readonly number[]) =>
  one === other || (one?.length === other?.length && Boolean(one?.every((tier, at) => tier === other?.[at])));

/** The age from which a file that is never written cannot tell two lists of moves apart. Infinity if it always can. */
export function ageThatOutgrows(one: readonly Move[], other: readonly Move[]): number {
  if (one.length !== other.length) return Infinity;
  let age = 0;
  for (let at = 0; at < one.length; at++) {
    const [a, b] = [one[at], other[at]];
    if (a === b) continue;
    const isAlike =
      a.to === b.to &&
      a.idle === b.idle &&
      a.sinceMove === b.sinceMove &&
      a.date === b.date &&
      a.createdBefore === b.createdBefore &&
      a.minimumSize === b.minimumSize &&
      a.maximumSize === b.maximumSize &&
      a.returnsOnRead === b.returnsOnRead &&
      sameTiers(a.from, b.from);
    if (!isAlike) return Infinity;
    if (a.age !== b.age) age = Math.max(age, a.age, b.age);
    if (a.sinceCreation !== b.sinceCreation) age = Math.max(age, a.sinceCreation, b.sinceCreation);
  }
  return age;
}
