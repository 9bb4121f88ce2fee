import { InputError, quoted } from '../../../support/errors.js';
import type { Description } from '../descriptions/schema.js';
import { givenColumns, missingColumn } from '../fields/columns.js';
import { CLOCK_TIME, looksLikeDate } from '../fields/dates.js';
import { fileTypeOf } from '../fields/file-types.js';
import { knownOperation, MoveOp } from '../fields/operations.js';
import { isHttpStatus, isUsualStatus } from '../fields/statuses.js';
import type { ReadOptions, Role, TableKind } from '../options.js';
import { type NameKind, plainTitle } from './column-names.js';
import { isNumber, type Sample } from './sample.js';

export const REQUEST_LINE =
  /^(?<method>[A-Z]{3,20}) +(?:https?:\/\/[^/ ]+(?=\/\S* HTTP\/[23]))?(?<target>[^ ].*?)(?: HTTP\/[\d.]+)?$/;
const SOURCE_LINE = /\.(go|rs|py|js|java|rb|cc?|cpp):\d+$/;
const isRequestLine = (text: string) => /^[A-Z]{3,20} +(\/|\w+:\/\/)/.test(text);

export function isPointInTime(text: string): boolean {
  return CLOCK_TIME.test(text) || /^\d{9}/.test(text) || (text.includes(':') && looksLikeDate(text));
}

export type Roles = Partial<Record<Role | 'ignore', number[]>>;

/** What a column's values show that its title does not, and how to read it then. */
export interface Inference extends Pick<Description, 'rules' | 'ops' | 'sizeUnit'> {
  column: number;
  holds: string;
  roles: Roles;
}

/** The columns of a table for each role: those that `--columns` gives or their values showed, then others by their usual names. */
export class ColumnChoice {
  readonly columns: Roles = {};
  readonly kind: TableKind;
  /** A column such as `GET /a HTTP/1.1`, from which the file and maybe the op come. */
  requestLine: number | undefined = undefined;
  /** Whether its only times are of access, which a listing may have as well as a log. */
  readonly hasOnlyAccessTimes: boolean;

  constructor(
    readonly sample: Sample,
    readonly options: ReadOptions,
    readonly place: string,
    private readonly inferred: Roles,
  ) {
    for (const [role, given] of Object.entries(options.columns ?? {})) {
      this.columns[role as Role] = givenColumns(role, given, sample.titles, place);
    }
    const ignore = [...(this.columns.ignore ?? []), ...(inferred.ignore ?? [])];
    Object.assign(this.columns, inferred, { ignore });
    const holdsOps = (column: number) => sample.some(column, (text) => knownOperation(text, options.ops) !== undefined);
    // --as listing may be meant for another of the inputs.
    const isNativeLog = ['time', 'op', 'file'].every((title) => sample.titles.includes(title));
    if (options.as !== 'listing' || isNativeLog) {
      const isVague = (column: number) =>
        /^(type|event)$/.test(sample.names[column].key) || sample.all(column, isUsualStatus);
      this.choose('op', 'op', (column) => !isVague(column) || holdsOps(column));
    }
    this.chooseFile();
    this.kind = (isNativeLog ? undefined : options.as) ?? this.kindOfTable();
    if (this.kind === 'listing') this.chooseForListing();
    else this.chooseForLog();
    for (const role of ['size', 'user', 'site', 'volume', 'class', 'bucket'] as const) this.choose(role, role);
    // In others' logs the word often means something else, such as a site's rank.
    if (this.hasNativeNames) this.choose('tier', 'tier');
    this.hasOnlyAccessTimes = sample.named('accessed').includes(this.first('time') ?? -1);
  }

  first(role: Role): number | undefined {
    return this.columns[role]?.[0];
  }

  isGiven(role: Role): boolean {
    return this.options.columns?.[role] !== undefined || role in this.inferred;
  }

  get nameColumns(): number[] {
    return [...(this.columns.bucket ?? []), ...(this.columns.file ?? [])];
  }

  get hasNativeNames(): boolean {
    return (['time', 'file'] as const).every((role) => this.sample.titles[this.first(role) ?? -1] === role);
  }

  get unused(): number[] {
    return [...this.sample.titles.keys()].filter(
      (column) => this.isFree(column) && this.sample.values(column).length > 0,
    );
  }

  free(kind: NameKind): number[] {
    return this.sample.named(kind).filter((column) => this.isFree(column));
  }

  /** Some names also have other uses, so the values must bear them out. */
  choose(role: Role, kind: NameKind, isBorneOut = (_: number) => true): void {
    const column = this.columns[role] ? undefined : this.free(kind).find(isBorneOut);
    if (column === undefined) return;
    const { titles } = this.sample;
    if (titles.some((title, index) => index !== column && plainTitle(title) === plainTitle(titles[column]))) {
      throw new InputError(
        `${this.place}: two columns are named ${quoted(titles[column])}. Choose one, as in --columns ${role}=${column + 1}.`,
      );
    }
    this.columns[role] = [column];
  }

  private isFree(column: number): boolean {
    return !Object.values(this.columns).some((columns) => columns.includes(column));
  }

  private chooseFile(): void {
    const { sample, columns } = this;
    const holdsRequests = (column: number) => sample.some(column, isRequestLine);
    const hasPath = this.free('file').some((column) => !/^(id|name)$/.test(sample.names[column].key));
    if (!hasPath) this.choose('file', 'request', holdsRequests);
    // A program's log may say where in its source each line was written.
    this.choose('file', 'file', (column) => !sample.all(column, (text) => SOURCE_LINE.test(text)));
    if (sample.titles.length === 1) columns.file ??= [0];
    const [file, ...more] = columns.file ?? [];
    if (file === undefined) throw missingColumn(this.place, 'file', sample.titles);
    const line = [file, ...this.free('request')].find(holdsRequests);
    if (more.length === 0 && (line === file || (line !== undefined && !columns.op && !this.isGiven('file')))) {
      this.requestLine = line;
      columns.file = [line];
    }
    if (this.isGiven('file') || sample.some(file, (text) => /[/\\]/.test(text))) return;
    // The name is only the last part of a path, whose other part, or whole, is in another column.
    const folder = this.free('folder').find((column) => sample.some(column, (text) => /[/\\]/.test(text)));
    if (folder === undefined) return;
    const isWhole = sample.rows.every((row) => row[folder]?.endsWith(row[file]));
    columns.file = isWhole ? [folder] : [folder, file];
  }

  private kindOfTable(): TableKind {
    const { sample } = this;
    if (this.first('op') !== undefined || this.requestLine !== undefined || this.isGiven('time')) return 'log';
    if (this.isGiven('born') || this.isGiven('seen')) return 'listing';
    const accessed = this.free('accessed');
    const [time] = this.free('time').filter((column) => !accessed.includes(column));
    const hasAges = this.free('modified').length > 0 || this.free('lastAccessed').length > 0;
    if (!hasAges || this.free('status').some((column) => sample.all(column, isHttpStatus))) return 'log';
    const repeats = sample.repeats([...(this.columns.file ?? []), ...this.free('bucket')]);
    const listsFiles = repeats === 0 || this.repeatsAreVersions();
    if (time !== undefined) return listsFiles && sample.distinct(time).length <= 1 ? 'listing' : 'log';
    if (listsFiles) return 'listing';
    throw new InputError(
      `${this.place} has the columns of a listing, but names some files more than once, as a log does. ` +
        'Give --as log or --as listing, or if a name has more parts, --columns file=COLUMN+COLUMN.',
    );
  }

  /** The rows of one name in a log differ in when it was used, and those in a listing in when it was written. */
  private repeatsAreVersions(): boolean {
    const { sample } = this;
    if (this.free('isLatest').length > 0) return true;
    const [[modified], [accessed], [size], [version]] = (['modified', 'accessed', 'size', 'version'] as const).map(
      (kind) => this.free(kind),
    );
    if (modified === undefined) return false;
    // A database stamps the rows of any table so, also those of a log.
    const mayBeEventTime = /^(created|updated)/.test(sample.names[modified].key);
    return sample.repeatedNames([...(this.columns.file ?? []), ...this.free('bucket')]).every((rows) => {
      const differing = (...columns: number[]) => new Set(rows.map((row) => columns.map((at) => row[at]).join())).size;
      return (
        differing(size, version, ...(mayBeEventTime ? [] : [modified])) === differing(size, version, modified, accessed)
      );
    });
  }

  private chooseForListing(): void {
    const { sample } = this;
    this.choose('born', 'modified');
    this.choose('seen', 'accessed');
    this.choose('tier', 'storageClass');
    const isConstant = (column: number) => sample.distinct(column).length === 1 && sample.rows.length > 1;
    if (!this.columns.born) this.choose('born', 'time', (column) => !isConstant(column));
    this.choose('time', 'time', (column) => sample.all(column, (text) => isPointInTime(text) || looksLikeDate(text)));
    // Endings such as "c" and "d" are no types, but a column of them also holds others.
    const isType = (text: string) => fileTypeOf(text) !== undefined;
    const isWordForType = (text: string) => text.length > 2 && isType(text) && !isNumber(text);
    const hasFiles = (column: number) => sample.some(column, (text) => fileTypeOf(text) !== 'special file');
    this.choose(
      'type',
      'type',
      (column) => (sample.all(column, isType) && hasFiles(column)) || sample.some(column, isWordForType),
    );
  }

  private chooseForLog(): void {
    const { sample } = this;
    // Beside a column of dates, one called "time" may be how long a request took.
    if (!sample.titles.includes('file')) this.choose('time', 'time', (column) => sample.some(column, isPointInTime));
    this.choose('time', 'time');
    if (this.options.as === 'log') for (const kind of ['accessed', 'modified'] as const) this.choose('time', kind);
    const time = this.first('time');
    if (time !== undefined && this.columns.time?.length === 1 && sample.some(time, (text) => CLOCK_TIME.test(text))) {
      this.choose('date', 'date');
    }
    this.choose('status', 'status', (column) => sample.some(column, isHttpStatus));
    this.choose('request', 'request', (column) => !sample.some(column, isRequestLine));
    for (const role of ['born', 'seen'] as const) this.choose(role, role);
    this.choose('offset', 'offset', (column) => sample.all(column, isNumber));
    if (this.first('offset') !== undefined)
      this.choose('lastByte', 'lastByte', (column) => sample.all(column, isNumber));
    if (this.hasNativeNames) this.choose('parts', 'parts', (column) => sample.values(column).every(isNumber));
    const op = this.first('op');
    if (op !== undefined) {
      this.choose('to', 'to');
      if (sample.some(op, (word) => knownOperation(word, this.options.ops) === MoveOp.rename))
        this.choose('to', 'anyTo');
    }
    this.choose('sent', 'sent', (column) => sample.values(column).length === 0 || sample.some(column, isNumber));
  }
}
