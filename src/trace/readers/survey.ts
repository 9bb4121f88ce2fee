import { InputError } from '../../support/errors.js';
import { OPTIONAL_COLUMNS, type OptionalColumn } from '../batch.js';
import { inStoredOrder } from './archives/stored-order.js';
import type { TraceFile } from './listings/s3-inventory.js';
import { CopiedInputs } from './logs/copied-inputs.js';
import { openSource, type Source } from './open-source.js';
import { ReadLog } from './read-log.js';
import type { ReadPass } from './read-pass.js';

/** What the first look at the inputs found. */
export interface Survey {
  listings: TraceFile[];
  /** All the other inputs. */
  logs: TraceFile[];
  /** The inputs that are in neither list, each with the one that it is a copy of. */
  copies: Map<TraceFile, TraceFile>;
  columns: Set<OptionalColumn>;
  isUnsorted: boolean;
  hasRequests: boolean;
  hasIdentities: boolean;
  hasMoves: boolean;
  namesBeginWithBucket: boolean;
  mayHideFolders: boolean;
  /** Pipes stay open from then on, since they cannot be opened again. */
  pipes: Map<TraceFile, Source | undefined>;
  /** What there was to say of the files. They are opened again for their rows, and only then reported on. */
  log: ReadLog;
}

export async function surveyInputs(name: string, files: readonly TraceFile[], pass: ReadPass): Promise<Survey> {
  const log = new ReadLog();
  const pipes: Survey['pipes'] = new Map();
  const found = new Map<TraceFile, Omit<Source, 'rows' | 'close'>>();
  const copied = new CopiedInputs<TraceFile>();
  const open = async (file: TraceFile) => {
    const input = await file.open();
    copied.note(file, input);
    return openSource(input, file.isPipe ? pass : { ...pass, log }, file.format);
  };
  for (const file of inStoredOrder(files)) {
    const source = file.scan?.(pass.labels) ?? (await open(file));
    if (file.isPipe) pipes.set(file, source);
    else await source?.close();
    if (!source) continue;
    const { rows: _, close: __, ...traits } = source;
    found.set(file, traits);
  }
  if (found.size === 0) throw new InputError(`${name} is empty.`);
  const copies = await copied.find();
  for (const copy of copies.keys()) found.delete(copy);
  const all = [...found.values()];
  const logs = all.filter(({ order }) => order !== 'listing');
  const untimed = logs.filter(({ order }) => order === 'untimed');
  if (untimed.length > 0 && (untimed.length < logs.length || all.some(({ columns }) => columns.has('seen')))) {
    const [file] = [...found].find(([, { order }]) => order === 'untimed') ?? [];
    throw new InputError(`${file?.name} has no times, so it cannot be merged with inputs that have.`);
  }
  const isListing = (file: TraceFile) => found.get(file)?.order === 'listing';
  return {
    listings: files.filter(isListing),
    logs: files.filter((file) => !isListing(file) && !copies.has(file)),
    copies,
    columns: new Set(OPTIONAL_COLUMNS.filter((column) => all.some(({ columns }) => columns.has(column)))),
    // One input without times is numbered in order. Several must be read one after another.
    isUnsorted: untimed.length > 1 || logs.some(({ isUnsorted, order }) => isUnsorted && order !== 'untimed'),
    hasRequests: logs.some(
      ({ hasRequests, hasSizes }) => hasRequests || (!hasSizes && all.some((other) => other.hasSizes)),
    ),
    hasIdentities: logs.some(({ hasIdentities }) => hasIdentities),
    hasMoves: logs.some(({ hasMoves }) => hasMoves),
    namesBeginWithBucket: (logs.length > 0 ? logs : all).every(({ namesBeginWithBucket }) => namesBeginWithBucket),
    mayHideFolders: all.some(({ mayHideFolders }) => mayHideFolders),
    pipes,
    log,
  };
}
