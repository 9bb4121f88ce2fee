import { readFileSync, statfsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Linux's list of mounts, or undefined on a system without one. */
export function mountTable(): string | undefined {
  try {
    return readFileSync('/proc/self/mounts', 'utf8');
  } catch {
    return undefined;
  }
}

/** Where the system lists a mount. A folder that is bound from the same device shows only here. */
export function mountPoints(): Set<string> {
  return new Set(mountOptions(mountTable() ?? '').keys());
}

/**
 * The mount point at or above a folder and the type of its file system, or undefined if the folder cannot be reached.
 * It holds no device number, since a reboot may change those.
 */
export function mountOf(folder: string | Buffer, points: ReadonlySet<string>): string | undefined {
  // One character a byte, since a name need not be UTF-8.
  const bytes = (path: string) => Buffer.from(path, 'latin1');
  const isPoint = (path: string) =>
    path === dirname(path) ||
    points.has(bytes(path).toString()) ||
    statSync(bytes(path)).dev !== statSync(bytes(dirname(path))).dev;
  try {
    let point = Buffer.from(folder).toString('latin1');
    while (!isPoint(point)) point = dirname(point);
    return `${statfsSync(folder).type} ${bytes(point)}`;
  } catch {
    return undefined;
  }
}

/** A warning for the mount that holds `root`, and for each below it, that does not keep access times. */
export function accessTimeWarnings(root: string, table: string | undefined, withMountsBelow: boolean): string[] {
  if (table === undefined) return ['Cannot tell whether this mount keeps access times. Without them no read is seen.'];
  const optionsAt = mountOptions(table);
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

/** The options at each mount point. A later mount on the same point hides the earlier. */
function mountOptions(table: string): Map<string, string[]> {
  const optionsAt = new Map<string, string[]>();
  for (const line of table.split('\n')) {
    const [, point, , options] = line.split(' ');
    if (options !== undefined) optionsAt.set(unescaped(point), options.split(','));
  }
  return optionsAt;
}

function unescaped(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
}
