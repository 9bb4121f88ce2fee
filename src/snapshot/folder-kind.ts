// Tells a folder of somebody's files, which is scanned, from one of logs or listings, which are read. Telling them
// apart changes no file's access time: it goes by names, and looks only into files that it can read unnoticed.
import { readdirSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { canReadUnnoticed, readPart } from '../support/access-time.js';
import { InputError, quoted } from '../support/errors.js';
import { statsIfAny } from '../support/local-path.js';
import { asSubtask } from '../support/running-call.js';
import { formatNamed } from '../trace/readers/descriptions/catalogue.js';
import { isPassedOver } from '../trace/readers/folder-rules.js';
import { listInputs } from '../trace/readers/list-inputs.js';
import { openSource } from '../trace/readers/open-source.js';
import type { ReadOptions } from '../trace/readers/options.js';
import { newPass } from '../trace/readers/read-pass.js';

export type FolderKind = 'files' | 'traces' | { unclear: string };

interface FoundFile {
  path: string;
  size: number;
}

/** `unseen` could not be looked into; `unsure` could, and may be a log that needs a flag or is damaged. */
type Verdict = 'trace' | 'other' | 'unsure' | 'unseen';

/** So many files from the top down are judged by their names, and so many of those by their contents. */
const SAMPLE = { names: 1000, contents: 24 };
/** A packed tar is unpacked to the end before its first member is known. */
const LARGEST_ARCHIVE = 2 ** 26;

const ARCHIVE = /\.(tar(\.\w+)?|t[gbx]z2?|zip)$/i;
const NEVER_A_TRACE = new RegExp(
  `\\.(${[
    'jpe?g png gif tiff? bmp svg webp heic psd cr2 nef dng dcm mp[34g] mov avi mkv wav flac',
    'pdf docx? xlsx? pptx? od[tsp] rtf tex md html? css ya?ml toml ipynb',
    '[cho] cc cpp hpp f90 py[c]? [cm]?[jt]s java class jar go rs sh so dll exe iso img vmdk qcow2',
    'h5 hdf5? nc fits root np[yz] mat pkl pt ckpt safetensors [bs]am cram fast[aq](\\.gz)? sqlite',
  ]
    .join(' ')
    .replaceAll(' ', '|')})$`,
  'i',
);
const MAY_BE_A_LOG = /[._-]log([._-]?[\d-]+)?(\.(gz|zst|xz|bz2))?$/i;
/** Names that only a server gives, to its logs or to the parts of an inventory. */
const SERVER_NAMES = [
  /access[._-]log|^xferlog|^hdfs-audit\.log|^u_ex\d{6}/,
  /\d{4}(-\d\d){5}-[0-9A-F]{16}$/, // S3
  /^[0-9A-Z]+\.\d{4}(-\d\d){3}\.\w+\.gz$/, // CloudFront
  /^\d{12}_(CloudTrail|elasticloadbalancing)_/,
  /_usage_\d{4}(_\d\d){5}_/, // Cloud Storage
];
const INVENTORY_NOTE = /^(manifest\.(json|checksum)|symlink\.txt)$/;
const INVENTORY_PART = /\.(csv(\.gz)?|parquet|orc)$/;

export async function folderKind(folder: string, options: ReadOptions): Promise<FolderKind> {
  const rest = filesIn(folder);
  const first: FoundFile[] = [];
  for (let step = rest.next(); !step.done; step = rest.next()) if (first.push(step.value) === SAMPLE.names) break;
  if (first.length === 0) return 'traces';

  const isInventory = first.some(isInventoryManifest);
  const verdictByName = ({ path }: FoundFile): Verdict | undefined => {
    const name = basename(path);
    if (NEVER_A_TRACE.test(name)) return 'other';
    if (isInventory && (INVENTORY_NOTE.test(name) || INVENTORY_PART.test(name))) return 'trace';
    if (SERVER_NAMES.some((pattern) => pattern.test(name))) return 'trace';
    return canReadUnnoticed(path) ? undefined : 'unseen';
  };
  const telling = first.filter(({ path, size }) => size > 0 || MAY_BE_A_LOG.test(path));
  const stride = Math.ceil(telling.length / SAMPLE.contents);
  const judged = new Map<FoundFile, Verdict>();
  for (const file of telling.filter((_, at) => at % stride === 0))
    judged.set(file, verdictByName(file) ?? (await verdictByContents(file, options)));
  if (2 * [...judged.values()].filter((verdict) => verdict === 'other').length >= judged.size) return 'files';

  // Every file would be read, so each must plainly be a log.
  for (const files of [first, rest]) {
    for (const file of files) {
      const verdict = file.size === 0 ? 'trace' : (judged.get(file) ?? verdictByName(file) ?? 'trace');
      if (verdict === 'unseen')
        return { unclear: `to look into ${quoted(basename(file.path))} would change its access time` };
      if (verdict !== 'trace') return { unclear: `${quoted(basename(file.path))} cannot be read as a log as it is` };
    }
  }
  return 'traces';
}

/** The files that reading the folder would open, level by level. */
function* filesIn(top: string): Generator<FoundFile> {
  const folders = new Map([[realpathSync(top), top]]);
  for (const folder of folders.values()) {
    for (const name of namesIn(folder)) {
      const path = join(folder, name);
      const stats = isPassedOver(name) ? undefined : statsIfAny(path);
      if (stats?.isFile()) yield { path, size: stats.size };
      else if (stats?.isDirectory() && !folders.has(realpathSync(path))) folders.set(realpathSync(path), path);
    }
  }
}

/** The parts of an S3 Inventory cannot be read without it. S3 puts a checksum beside it. */
function isInventoryManifest({ path }: FoundFile): boolean {
  if (basename(path) !== 'manifest.json') return false;
  if (canReadUnnoticed(path)) return readPart(path, 0, 2 ** 16).includes('"sourceBucket"');
  return statsIfAny(path.replace(/json$/, 'checksum')) !== undefined;
}

async function verdictByContents({ path, size }: FoundFile, options: ReadOptions): Promise<Verdict> {
  if (size === 0) return 'trace';
  if (ARCHIVE.test(path) && size > LARGEST_ARCHIVE) return 'unsure';
  // A table that lacks only the order of its dates is a trace, and reading it says so.
  for (const dateOrder of [options.dateOrder, 'dmy'] as const)
    if (await asSubtask(() => hasTimedRows(path, { ...options, dateOrder, skipBadLines: true }))) return 'trace';
  return MAY_BE_A_LOG.test(path) ? 'unsure' : 'other';
}

/** Any text passes for a list of names, and zeros for a binary trace, so those do not count. */
async function hasTimedRows(path: string, options: ReadOptions): Promise<boolean> {
  try {
    const [file] = await listInputs([path]);
    const pass = newPass({ ...options, reorder: 0 }, await formatNamed(options.format));
    const source = await openSource(await file.open(), pass);
    if (!source) return true;
    try {
      if (source.order === 'untimed') return source.hasSizes;
      if (pass.log.report().formats[0].format !== 'oracleGeneral') return true;
      for await (const { length, time, size } of source.rows) return time[length - 1] + size[0] > 0;
      return false;
    } finally {
      await source.close();
    }
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** What has vanished or is closed to us is for the scan or the reading to report. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}
