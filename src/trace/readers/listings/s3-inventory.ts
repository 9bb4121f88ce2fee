import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isFields } from '../../../support/documents.js';
import { InputError, quoted } from '../../../support/errors.js';
import type { Labels } from '../../labels.js';
import { inStoredOrder } from '../archives/stored-order.js';
import type { InputFile } from '../byte-input.js';
import { formatNamed } from '../descriptions/catalogue.js';
import type { Format } from '../descriptions/schema.js';
import { MAX_SECONDS } from '../fields/times.js';
import { listInputs } from '../list-inputs.js';
import type { Source } from '../open-source.js';
import { asText } from '../text-input.js';

/** An input, with what another input says about it. */
export interface TraceFile extends InputFile {
  format?: Format;
  /** When the listing of which it is a part was taken. */
  listedAt?: number;
  note?: string;
  /** The rows of an input that has no bytes to open: a folder that is scanned. */
  scan?(labels: Labels): Source;
}

interface Manifest {
  file: InputFile;
  fields: string[] | undefined;
  time: number;
  names: string[];
}

const COMPANIONS = /^(manifest\.checksum|symlink\.txt)$/;

/**
 * An S3 Inventory's data files have no header: a manifest names them and their columns. Each manifest is replaced by
 * its files, which are looked for among the inputs and then beside it.
 */
export async function withInventories(files: readonly InputFile[]): Promise<TraceFile[]> {
  const manifests: Manifest[] = [];
  for (const file of inStoredOrder(files.filter(({ path, isPipe }) => basename(path) === 'manifest.json' && !isPipe))) {
    const manifest = await readManifest(file);
    if (manifest) manifests.push(manifest);
  }
  if (manifests.length === 0) return [...files];
  const described = await formatNamed('s3-inventory');
  const byName = new Map(files.map((file) => [basename(file.path), file]));
  const parts: TraceFile[] = [];
  const newest = new Map<string, Manifest>();
  // Reports of several days lie side by side, and each lists the whole bucket.
  for (const manifest of manifests.toSorted((a, b) => a.time - b.time))
    newest.set(reportFolder(manifest.file.path), manifest);
  for (const { file, fields, time, names } of newest.values()) {
    for (const name of names) {
      const part = byName.get(name) ?? (await fileBeside(file, name));
      parts.push({
        ...part,
        format: fields && described && { ...described, fields, recognise: { fields: ['Key'] } },
        listedAt: time || undefined,
        note:
          newest.size < manifests.length ? 'of several reports of one inventory, only the newest was read.' : undefined,
      });
    }
  }
  const taken = new Set(manifests.flatMap(({ file, names }) => [basename(file.path), ...names]));
  return [...parts, ...files.filter(({ path }) => !taken.has(basename(path)) && !COMPANIONS.test(basename(path)))];
}

/** The folder that the reports of one inventory share. Each day's manifest is in a folder named for its time. */
function reportFolder(manifest: string): string {
  return dirname(manifest).replace(/[/\\]?\d{4}-\d\d-\d\dT\d\d-\d\dZ$/, '');
}

async function readManifest(file: InputFile): Promise<Manifest | undefined> {
  const input = await asText(await file.open());
  const chunks: Buffer[] = [];
  try {
    if (!input.head.includes('"sourceBucket"')) return undefined;
    for await (const chunk of input.chunks) chunks.push(Buffer.from(chunk));
  } finally {
    await input.close();
  }
  let manifest: unknown;
  try {
    manifest = JSON.parse(Buffer.concat(chunks).toString());
  } catch (cause) {
    throw new InputError(`${file.name} is not valid JSON.`, { cause });
  }
  const { fileFormat, fileSchema, files, creationTimestamp } = isFields(manifest)
    ? manifest
    : ({} as Record<string, unknown>);
  if (typeof fileSchema !== 'string' || !Array.isArray(files)) {
    throw new InputError(`${file.name} is no whole S3 Inventory manifest: it needs fileSchema and files.`);
  }
  if (fileFormat !== 'CSV' && fileFormat !== 'Parquet') {
    throw new InputError(
      `${file.name}: the inventory is in ${quoted(String(fileFormat))}. Have S3 write it as CSV or Parquet.`,
    );
  }
  return {
    file,
    fields: fileFormat === 'CSV' ? fileSchema.split(',').map((field) => field.trim()) : undefined,
    // Other clouds that copy this layout count in seconds.
    time: Number(creationTimestamp) / (Number(creationTimestamp) < MAX_SECONDS ? 1 : 1000),
    names: files.map((entry) => basename(String(entry?.key))),
  };
}

async function fileBeside(manifest: InputFile, name: string): Promise<InputFile> {
  const folder = dirname(manifest.path);
  const path = ['data', '../data', '.'].map((place) => join(folder, place, name)).find(existsSync);
  if (path) return (await listInputs([path]))[0];
  throw new InputError(
    `${manifest.name} names the file ${quoted(name)}, which is not in a folder "data" beside or above it.`,
  );
}
