import { throwIfAborted } from './abort.js';
import type { CautionFields } from './caution.js';
import { raiseCaution, withOwnCautions } from './running-call.js';

/**
 * Starts `work` on all items at once, for work that mostly waits for threads. The caller sees what it would if they
 * took turns: `onTurn` is called, and cautions are raised, item by item. The first failure stops the rest.
 */
export async function sideBySide<Item, Result>(
  items: readonly Item[],
  work: (item: Item, index: number) => Promise<Result>,
  onTurn?: (item: Item, index: number) => void,
): Promise<Result[]> {
  if (items.length === 0) return [];
  onTurn?.(items[0], 0);
  if (items.length === 1) return [await work(items[0], 0)];
  const failure = new AbortController();
  const runs = items.map((item, index) => {
    const cautions: CautionFields[] = [];
    const own = { signal: failure.signal, onCaution: (caution: CautionFields) => cautions.push(caution) };
    const result = withOwnCautions(own, async () => work(item, index));
    return { result, cautions, ended: result.catch((error) => failure.abort(error)) };
  });
  try {
    const results: Result[] = [];
    for (const [index, { result, cautions }] of runs.entries()) {
      throwIfAborted();
      if (index > 0) onTurn?.(items[index], index);
      results.push(await result);
      for (const caution of cautions) raiseCaution(caution);
    }
    return results;
  } catch (error) {
    failure.abort(error);
    await Promise.all(runs.map(({ ended }) => ended));
    throw error;
  }
}

/** Takes the items in order, with no more than `most` under way, where all at once would not fit in memory. */
export async function fewAtOnce<Item, Result>(
  items: readonly Item[],
  most: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const untaken = items.entries();
  await sideBySide(Array.from({ length: most }), async () => {
    for (const [at, item] of untaken) results[at] = await work(item);
  });
  return results;
}

/** As `sideBySide`, for two pieces of work with results of different kinds. */
export function together<First, Second>(
  first: () => Promise<First>,
  second: () => Promise<Second>,
): Promise<[First, Second]> {
  return sideBySide<() => Promise<unknown>, unknown>([first, second], (work) => work()) as Promise<[First, Second]>;
}
