import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileError, InputError, messageOf, suggest } from './errors.js';
import { packagePath, shippedNames } from './package-files.js';
import { markedEncoding, repairUtf8, textDecoder } from './text-encoding.js';

export type Fields = Record<string, unknown>;

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The path of the document that `nameOrPath` means: one shipped in `folder`, else a file relative to `from`. */
export function locateDocument(kind: string, folder: string, nameOrPath: string, from = '.'): string {
  const shipped = shippedNames(folder);
  if (shipped.includes(nameOrPath)) return packagePath(`${folder}/${nameOrPath}.json`);
  const path = from === '.' ? nameOrPath : resolve(from, nameOrPath);
  if (existsSync(path) || /[./\\]/.test(nameOrPath)) return path;
  throw new InputError(`No shipped ${kind} or file is named "${nameOrPath}".${suggest(nameOrPath, shipped)}`);
}

/** Reads a JSON or YAML file that holds one object. */
export async function readDocument(path: string): Promise<Fields> {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    throw fileError('read', path, cause);
  }
  // JSON is YAML, and this parser gives line numbers and refuses a repeated key, which JSON.parse does not.
  const { parse } = await import('yaml');
  const text = documentText(path, bytes);
  let document: unknown;
  try {
    document = parse(text, { merge: true });
  } catch (cause) {
    throw new InputError(`${path}: ${messageOf(cause).trim()}`, { cause });
  }
  if (!isFields(document)) throw new InputError(`${path}: expected a JSON or YAML object with named fields.`);
  return document;
}

/** The text of a file as any editor saves it. */
function documentText(path: string, bytes: Uint8Array): string {
  const encoding = markedEncoding(bytes) ?? 'utf-8';
  let source = bytes;
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    source = repairUtf8(bytes).bytes;
    process.emitWarning(`${path} is not UTF-8, and was read as windows-1252. Save it as UTF-8 if names look wrong.`);
  }
  const decode = textDecoder(path, encoding);
  return (decode(source) + decode()).replace(/\r\n?/g, '\n');
}
