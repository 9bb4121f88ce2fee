import { createReadStream, existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Tags } from 'yaml';
import { fileError, InputError, suggest, syntaxError } from './errors.js';
import { localPath } from './local-path.js';
import { noteInputs } from './output-guard.js';
import { packagePath, shippedNames } from './package-files.js';
import { printable } from './printable.js';
import { asUtf8, textDecoder, wideEncodingOf } from './text-encoding.js';

const MAX_BYTES = 2 ** 24;
const MAX_DEPTH = 200;

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The path of the document that `nameOrPath` means: one shipped in `folder`, else a file relative to `from`. */
export function locateDocument(kind: string, folder: string, nameOrPath: string, from = '.'): string {
  const shipped = shippedNames(folder);
  if (shipped.includes(nameOrPath)) return packagePath(`${folder}/${nameOrPath}.json`);
  localPath(nameOrPath);
  const path = from === '.' ? nameOrPath : resolve(from, nameOrPath);
  if (existsSync(path) || /[./\\]/.test(nameOrPath)) return path;
  throw new InputError(`No shipped ${kind} or file is named "${nameOrPath}".${suggest(nameOrPath, shipped)}`);
}

/** Reads a small file of text, however it was saved. */
export async function readText(path: string): Promise<string> {
  noteInputs([localPath(path)]);
  let bytes: Buffer;
  try {
    bytes = await buffer(createReadStream(path, { end: MAX_BYTES }));
  } catch (cause) {
    throw fileError('read', path, cause);
  }
  if (bytes.length > MAX_BYTES)
    throw new InputError(`${path} is over 16 MiB, the limit for such a file. Is it a trace?`);
  return documentText(path, bytes);
}

/** Reads a JSON or YAML file that holds one object. */
export async function readDocument(path: string): Promise<Fields> {
  return parseDocument(await readText(path), path);
}

/** `customTags` are the YAML tags that the text may have. */
export async function parseDocument(text: string, path: string, customTags?: Tags): Promise<Fields> {
  if (nestsTooDeep(text)) throw new InputError(`${path} nests more than ${MAX_DEPTH} levels deep, the limit.`);
  const plain = plainJson(text);
  if (isFields(plain)) return plain;
  // JSON is YAML, and this parser gives line numbers and refuses a repeated key, which JSON.parse does not.
  const { parse } = await import('yaml');
  let document: unknown;
  try {
    document = parse(text, { merge: true, customTags });
  } catch (cause) {
    throw syntaxError(path, cause);
  }
  if (!isFields(document)) throw new InputError(`${path}: expected a JSON or YAML object with named fields.`);
  return document;
}

/** The value of sound JSON in which no key is repeated. YAML's parser takes a third of a second for 1,000 rules. */
function plainJson(text: string): unknown {
  const keysIn = (json: string) => json.replace(/"(?:[^"\\]|\\.)*"/g, '').split(':').length;
  try {
    const value = JSON.parse(text);
    return keysIn(text) === keysIn(JSON.stringify(value)) && !text.includes('"<<"') ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The text of a file as any editor saves it. */
function documentText(path: string, saved: Buffer): string {
  const wide = wideEncodingOf(saved);
  const bytes = wide ? saved : asUtf8(saved);
  if (bytes !== saved) {
    process.emitWarning(
      `${printable(path)} is not UTF-8, and was read as windows-1252. Save it as UTF-8 if names look wrong.`,
    );
  }
  const decode = textDecoder(path, wide ?? 'utf-8');
  return withPlainSpaces((decode(bytes) + decode()).replace(/\r\n?/g, '\n'));
}

/** Text copied from a web page has no-break spaces. Where they indent or separate, and outside quotes, they are spaces. */
function withPlainSpaces(text: string): string {
  if (!/[^\P{Zs} ]/u.test(text)) return text;
  const quotedOrSpaces = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?<=^|[-:,[{])\p{Zs}+|(?<!\p{Zs})\p{Zs}+(?=$|[#\]}])/gmu;
  return text.replace(quotedOrSpaces, (found) => (/^["']/.test(found) ? found : ' '.repeat(found.length)));
}

/** Brackets within text count too, which the limit leaves room for. */
function nestsTooDeep(text: string): boolean {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[[\]{}]/g)) {
    depth = Math.max(0, depth + ('[{'.includes(bracket) ? 1 : -1));
    if (depth > MAX_DEPTH) return true;
  }
  return false;
}
