import { createRequire } from 'node:module';

/**
 * The bound within which Student's t lies with this `chance`. It has a table's three decimals, so that no range depends
 * on the last bits of `Math.pow`. jstat is loaded here because a replay without ranges does not need it.
 */
export function studentsT(chance: number, freedom: number): number {
  const jStat: typeof import('jstat').default = createRequire(import.meta.url)('jstat');
  return Number(jStat.studentt.inv((1 + chance) / 2, freedom).toFixed(3));
}
