import { type Fields, isFields } from './documents.js';
import { InputError, quoted, syntaxError } from './errors.js';

/** `base` with `changes` laid over it. Objects merge field by field, unless their `type` differs; null removes. */
export function merged(base: Fields, changes: Fields): Fields {
  const result = new Map('type' in changes && changes.type !== base.type ? [] : Object.entries(base));
  for (const [key, change] of Object.entries(changes)) {
    const old = result.get(key);
    if (change === null) result.delete(key);
    else result.set(key, isFields(change) ? merged(isFields(old) ? old : {}, change) : change);
  }
  return Object.fromEntries(result);
}

/** Reads `path=value` settings. A value is JSON or YAML, so `3`, `steady` and `{type: exponential, mean: 2}` all do. */
export async function parseSettings(
  settings: readonly string[],
  flag = '--set',
  example = 'calendar.dayToDay=0.2',
): Promise<Fields> {
  if (settings.length === 0) return {};
  const { parse } = await import('yaml');
  return Object.fromEntries(
    settings.map((setting) => {
      const [, path, value] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
      if (!path) throw new InputError(`${flag} ${quoted(setting)} must be path=value, like ${example}.`);
      try {
        return [path.trim(), parse(value)];
      } catch (cause) {
        throw syntaxError(`${flag} ${path}`, cause);
      }
    }),
  );
}

/** A copy of `document` with the field at each dotted path replaced, or removed by null. A number picks from a list. */
export function withSettings(document: Fields, settings: Fields): Fields {
  let result: unknown = document;
  for (const [path, value] of Object.entries(settings)) {
    result = replaced(result, path.replace(/\[(\d+)\]/g, '.$1').split('.'), value, path);
  }
  return result as Fields;
}

function replaced(node: unknown, [key, ...rest]: string[], value: unknown, path: string): unknown {
  if (key === undefined) return value;
  if (Array.isArray(node)) {
    if (!/^\d+$/.test(key) || Number(key) >= node.length) {
      throw new InputError(`Cannot set ${path}: "${key}" is not a place in a list of ${node.length}, counted from 0.`);
    }
    return node.with(Number(key), replaced(node[Number(key)], rest, value, path)).filter((item) => item !== null);
  }
  if (node !== undefined && !isFields(node)) {
    throw new InputError(
      `Cannot set ${path}: what comes before "${key}" is ${JSON.stringify(node)}, which has no fields.`,
    );
  }
  const fields = new Map(Object.entries(node ?? {}));
  if (rest.length === 0 && value === null) {
    if (!fields.delete(key)) throw new InputError(`Cannot remove ${path}: there is no such field.`);
  } else fields.set(key, replaced(fields.get(key), rest, value, path));
  return Object.fromEntries(fields);
}
