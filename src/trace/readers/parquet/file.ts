import { type FileMetaData, parquetMetadata, parquetSchema, type SchemaTree } from 'hyparquet';
import { sum } from '../../../support/arrays.js';
import { keptBytes, lengthOf, readExactly, type StoredBytes } from '../archives/stored-bytes.js';
import type { ByteInput } from '../byte-input.js';
import { UnreadablePacking } from '../damaged-input.js';
import { partitionsOf } from '../folder-rules.js';
import { type Leaf, type Page, pagesOf } from './pages.js';
import { valueTypeOf } from './values.js';

export interface ParquetColumn {
  /** A field of a struct is titled by its path, as in `response.bytes`. */
  title: string;
  isTime?: boolean;
  /** What it holds, if that is nothing that a cell could. Its cells are then empty. */
  unreadable?: string;
  pages(): AsyncIterable<Page>;
}

export interface ParquetFile {
  /** Its own, and then those that its folders' names give. */
  columns: ParquetColumn[];
  firstRows(count: number): Promise<string[][]>;
  cursor(wanted: readonly number[]): RowCursor;
}

const GROUP_KINDS: Record<string, string> = { LIST: 'lists', MAP: 'maps', MAP_KEY_VALUE: 'maps', VARIANT: 'variants' };

export async function openParquet(input: ByteInput): Promise<ParquetFile> {
  // The index is at the end, so what cannot be sought in is held in memory.
  const bytes = input.seekable ?? (await keptBytes(input.chunks, Number.POSITIVE_INFINITY));
  const metadata = await readFooter(bytes);
  const counts = metadata.row_groups.map(({ num_rows }) => Number(num_rows));
  const rows = sum(counts);
  // Some old writers leave the total at zero.
  if (rows !== (Number(metadata.num_rows) || rows) || counts.some((count) => count < 0)) {
    throw new Error(`its row groups hold ${rows} rows and should hold ${metadata.num_rows}`);
  }
  const constant = (text: string) =>
    async function* () {
      if (rows > 0) yield { rows, next: () => text };
    };

  function columnsOf({ element, children, path }: SchemaTree, levelAbove: number): ParquetColumn[] {
    const { type, type_length: width, repetition_type: repetition, logical_type, converted_type } = element;
    const title = path.join('.');
    const kind = logical_type?.type ?? converted_type ?? 'an unknown type';
    const presentLevel = levelAbove + Number(repetition === 'OPTIONAL');
    const unreadable = (what: string) => [{ title, unreadable: what, pages: constant('') }];
    if (repetition === 'REPEATED' || GROUP_KINDS[kind]) return unreadable(GROUP_KINDS[kind] ?? 'lists');
    if (children.length > 0) return children.flatMap((child) => columnsOf(child, presentLevel));
    const values = valueTypeOf(element);
    if (!type || !values) return unreadable(`values of ${kind}`);
    const leaf = { ...values, type, width, presentLevel };
    return [{ title, isTime: values.isTime, pages: () => pagesOfAllGroups(bytes, metadata, path, leaf) }];
  }

  const columns = parquetSchema(metadata).children.flatMap((child) => columnsOf(child, 0));
  const titles = new Set(columns.map(({ title }) => title.toLowerCase()));
  for (const [title, text] of partitionsOf(input.path)) {
    if (!titles.has(title.toLowerCase())) columns.push({ title, pages: constant(text) });
  }
  const cursorOver = (wanted: readonly ParquetColumn[]) => new RowCursor(wanted.map((column) => column.pages()));
  return {
    columns,
    cursor: (wanted) => cursorOver(wanted.map((column) => columns[column])),
    firstRows: (count) => cursorOver(columns).take(count),
  };
}

async function readFooter(bytes: StoredBytes): Promise<FileMetaData> {
  const length = await lengthOf(bytes);
  const tail = await readExactly(bytes, Math.max(0, length - 8), 8);
  const magic = tail.toString('latin1', 4);
  if (magic === 'PARE') throw encrypted();
  const footerBytes = tail.readUInt32LE() + 8;
  if (magic !== 'PAR1' || footerBytes > length) throw new Error('no footer at its end');
  const footer = new Uint8Array(await readExactly(bytes, length - footerBytes, footerBytes));
  try {
    return parquetMetadata(footer.buffer, { geoparquet: false });
  } catch (cause) {
    throw new Error('its footer is broken', { cause });
  }
}

async function* pagesOfAllGroups(
  bytes: StoredBytes,
  { row_groups }: FileMetaData,
  path: readonly string[],
  leaf: Leaf,
): AsyncIterable<Page> {
  const key = path.join('\0');
  for (const { columns, num_rows } of row_groups) {
    const [chunk, twin] = columns.filter(({ meta_data }) => meta_data?.path_in_schema.join('\0') === key);
    if (chunk?.crypto_metadata) throw encrypted();
    if (chunk?.file_path) throw new UnreadablePacking('it only sums up other Parquet files. Name those instead.');
    if (twin) throw new UnreadablePacking(`two of its columns are named ${JSON.stringify(path.join('.'))}.`);
    if (chunk?.meta_data?.type !== leaf.type) throw new Error('a row group does not fit the schema');
    yield* pagesOf(bytes, chunk.meta_data, leaf, Number(num_rows));
  }
}

function encrypted(): UnreadablePacking {
  return new UnreadablePacking('its Parquet data is encrypted. Write it again without encryption.');
}

/** Goes through several columns side by side, though their pages end at different rows. */
class RowCursor {
  /** The page that each column is in. */
  readonly pages: Page[] = [];
  private readonly columns: AsyncIterator<Page>[];
  private rowsLeft: number[];

  constructor(columns: readonly AsyncIterable<Page>[]) {
    this.columns = columns.map((pages) => pages[Symbol.asyncIterator]());
    this.rowsLeft = columns.map(() => 0);
  }

  /** How many rows must now be taken from each of `pages`; 0 at the end. */
  async nextRun(): Promise<number> {
    for (const [index, column] of this.columns.entries()) {
      if (this.rowsLeft[index] > 0) continue;
      const { value, done } = await column.next();
      if (done) return 0;
      this.pages[index] = value;
      this.rowsLeft[index] = value.rows;
    }
    const rows = this.columns.length === 0 ? 0 : Math.min(...this.rowsLeft);
    this.rowsLeft = this.rowsLeft.map((left) => left - rows);
    return rows;
  }

  /** Up to `count` rows. The cursor is of no use afterwards. */
  async take(count: number): Promise<string[][]> {
    const taken: string[][] = [];
    while (taken.length < count) {
      const rows = Math.min(await this.nextRun(), count - taken.length);
      if (rows === 0) break;
      for (let row = 0; row < rows; row++) taken.push(this.pages.map((page) => page.next()));
    }
    return taken;
  }
}
