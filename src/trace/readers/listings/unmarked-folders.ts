import { EventBatch, Op } from '../../batch.js';
import { FileIds } from '../../file-ids.js';
import type { NameColumn } from '../../names.js';

const [SLASH, BACKSLASH] = Buffer.from('/\\');
const TOP_FOLDER = /^\d+(?=[/\\])/;
const isSeparator = (byte: number) => byte === SLASH || byte === BACKSLASH;

/** Whether a row is inside the one next to it. In the order of find, du or a sort, some folder is next to its contents. */
export function showsFolder({ names, length }: EventBatch): boolean {
  for (let row = 1; row < length; row++)
    if (isInside(names, row, row - 1) || isInside(names, row - 1, row)) return true;
  return false;
}

function isInside(names: NameColumn, row: number, folder: number): boolean {
  const { bytes, low, high, isText } = names;
  if (!isText[row]) return false;
  // A folder such as 2024 is kept as a number.
  if (!isText[folder]) return TOP_FOLDER.exec(names.text(row))?.[0] === names.text(folder);
  const length = high[folder];
  if (high[row] <= length || !isSeparator(bytes[low[row] + length])) return false;
  let at = length - 1;
  while (at >= 0 && bytes[low[row] + at] === bytes[low[folder] + at]) at--;
  return at < 0;
}

/** The folders that hold the rows. */
export async function parentsOf(batches: AsyncIterable<EventBatch>): Promise<FileIds> {
  const folders = new FileIds();
  const parents = new EventBatch();
  parents.op.fill(Op.present);
  for await (const { names, length } of batches) {
    for (let row = 0; row < length; row++) {
      if (!names.isText[row]) continue;
      const start = names.low[row];
      let end = start + names.high[row] - 1;
      while (end > start && !isSeparator(names.bytes[end])) end--;
      if (end > start) parents.names.setBytes(parents.length++, names.bytes, start, end);
    }
    folders.assign(parents);
    parents.clear();
  }
  return folders;
}
