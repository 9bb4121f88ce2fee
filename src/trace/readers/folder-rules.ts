import { resolve } from 'node:path';
import { unescape as unescaped } from 'node:querystring';
import { InputError } from '../../support/errors.js';
import { raiseCaution } from '../../support/running-call.js';

// What is read of a folder, and in which order. An archive follows the same rules.

/** Hidden files, what macOS and Windows add, and the markers and unfinished work of Hadoop and Spark. */
const CLUTTER =
  /^(\.|__MACOSX$|Thumbs\.db$|desktop\.ini$|_SUCCESS$|_temporary$|_(common_|spark_)?metadata$|_(started|committed)_)|_\$folder\$$/;

const TABLE_LOGS = ['_delta_log', '.hoodie'];

export function isPassedOver(name: string): boolean {
  return CLUTTER.test(name) || TABLE_LOGS.includes(name);
}

/** As `isPassedOver`, for a folder that is being read. `folder` is what messages call the place that holds `name`. */
export function isClutter(name: string, folder: string): boolean {
  if (!TABLE_LOGS.includes(name)) return isPassedOver(name);
  throw new InputError(
    `${folder} holds a Delta Lake or Hudi table, whose files include rows that were since replaced or deleted. ` +
      'Export the table as plain Parquet, or name the files to read.',
  );
}

/** Puts part-2 before part-10, in every locale, and keeps the files of a folder together. */
export function inNaturalOrder<T>(items: readonly T[], pathOf: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, key: pathOf(item).split('/').map(naturalKey).join('\0') }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ item }) => item);
}

function naturalKey(name: string): string {
  return `${name.replace(/\d+/g, (digits) => digits.padStart(32, '0'))}\0${name}`;
}

/** The columns that Hive, Spark and DuckDB keep in folder names, as in `op=read/day=3/part-0.parquet`. */
export function partitionsOf(path: string): Map<string, string> {
  const folders = path === '-' ? [] : resolve(path).split(/[\\/]/).slice(0, -1);
  return new Map(
    folders.flatMap((folder) => {
      const [, title, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
      if (!title) return [];
      return [[unescaped(title), /^(__HIVE_DEFAULT_PARTITION__|NULL)$/.test(value) ? '' : unescaped(value)]];
    }),
  );
}

const TELLING_PARTITION = /^(op|operation|method|status|file|key|path|size|bucket|volume)$/i;

/** Only Parquet takes columns from its folders. A text file may have lost one to them that changes its events. */
export function cautionOfPartitions(path: string): void {
  for (const title of partitionsOf(path).keys()) {
    if (!TELLING_PARTITION.test(title)) continue;
    raiseCaution({ kind: 'unread-partition', column: title });
  }
}
