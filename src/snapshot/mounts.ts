import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Linux's list of mounts, or undefined on a system without one. */
export function mountTable(): string | undefined {
  try {
    return readFileSync('/proc/self/mounts', 'utf8');
  } catch {
    return undefined;
  }
}

/** A warning for the mount that holds `root`, and for each below it, that does not keep access times. */
export function accessTimeWarnings(root: string, table: string | undefined, withMountsBelow: boolean): string[] {
  if (table === undefined) return ['Cannot tell whether this mount keeps access times. Without them no read is seen.'];
  // A later mount on the same point hides the earlier.
  const optionsAt = new Map<string, string[]>();
  for (const line of table.split('\n')) {
    const [, point, , options] = line.split(' ');
    if (options !== undefined) optionsAt.set(unescaped(point), options.split(','));
  }
  const holds = (outer: string, inner: string) => join(inner, '/').startsWith(join(outer, '/'));
  const points = [...optionsAt.keys()].sort((first, second) => first.length - second.length);
  const own = points.findLast((point) => holds(point, root));
  return points
    .filter((point) => point === own || (withMountsBelow && holds(root, point)))
    .flatMap((point) => {
      const option = optionsAt.get(point)?.find((name) => name === 'noatime' || name === 'ro');
      if (!option) return [];
      return `${point} is mounted ${option}, so reads through it leave no access time: they are missed, and idle times are too long.`;
    });
}

function unescaped(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
}
