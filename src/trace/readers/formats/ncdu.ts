import type { RecordFinder } from './json-records.js';

/** The version numbers with which an export starts. */
export const NCDU_START = /^\s*\[\s*1\s*,\s*\d+\s*,\s*\{/;
const NAME = /"name"\s*:\s*"((?:[^"\\]|\\.)*)"/;
const ITEMS = /"items"\s*:\s*(\d+)/;
const BYTES = /"(?:gdu_)?asize"\s*:\s*(\d+)/;
/** What some versions of gdu add for each folder. */
const FOLDER_BYTES = 4096;

interface Totals {
  entries: number;
  bytes: number;
}

/**
 * An ncdu export is a tree: a folder is a list of its own entry and its contents, and an entry has only its last name.
 * Each entry is given the fields `folder`, `isFolder` and `scanned`.
 */
export function ncduEntries(): RecordFinder {
  /** As JSON text, each with its final slash. */
  const folders = [''];
  let scanned = 'null';
  /** gdu gives each folder the totals of its contents, even where `--depth` or `--top` leaves those out. */
  let gdu: { stated?: Totals; listed: Totals } | undefined;
  return {
    hasOtherValues: true,
    fieldsFor(text, lists, isFirst) {
      if (lists <= 1) {
        scanned = /"timestamp"\s*:\s*(\d+)/.exec(text())?.[1] ?? scanned;
        if (/"progname"\s*:\s*"gdu"/.test(text())) gdu = { listed: { entries: 0, bytes: 0 } };
        return undefined;
      }
      if (gdu) {
        const numberOf = (field: RegExp) => Number(field.exec(text())?.[1] ?? Number.NaN);
        gdu.stated ??= { entries: numberOf(ITEMS), bytes: numberOf(BYTES) };
        gdu.listed.entries++;
        gdu.listed.bytes += isFirst ? FOLDER_BYTES : numberOf(BYTES) || 0;
      }
      const parent = folders[isFirst ? lists - 2 : lists - 1] ?? '';
      if (isFirst) folders[lists - 1] = `${parent}${NAME.exec(text())?.[1] ?? ''}/`.replace(/^\/\/$/, '/');
      return `"folder":"${parent}","isFolder":${isFirst},"scanned":${scanned},`;
    },
    faultAtEnd() {
      if (!gdu?.stated) return undefined;
      const { stated, listed } = gdu;
      const isCutOff = Number.isNaN(stated.entries) ? stated.bytes > listed.bytes : stated.entries > listed.entries;
      if (!isCutOff) return undefined;
      return 'is cut off: its top folder holds more than the entries below it. Export without --depth, --top or --summarize.';
    },
  };
}
