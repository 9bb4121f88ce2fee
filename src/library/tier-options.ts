import { type HierarchyChoice, loadLayouts } from '../replay/tiers/load-hierarchy.js';
import { hasFirstCapacity, hasLibrary } from '../replay/tiers/replay-hierarchy.js';
import { warnOfOption } from './options/table.js';

/**
 * The options without `nightly` or `drives` if no tier can take them. The command refuses that, but a program may pass
 * the options of a plain disk to a hierarchy as well.
 */
export async function usableWithTiers<Options extends HierarchyChoice & { nightly?: number; drives?: number }>(
  options: Options,
): Promise<Options> {
  if (options.nightly === undefined && options.drives === undefined) return options;
  const layouts = await loadLayouts(options);
  const usable = { ...options };
  for (const [name, takes] of [
    ['nightly', hasFirstCapacity],
    ['drives', hasLibrary],
  ] as const) {
    if (usable[name] === undefined || layouts.some(takes)) continue;
    warnOfOption(`No tier of these hierarchies can take "${name}", so it is ignored.`);
    delete usable[name];
  }
  return usable;
}
