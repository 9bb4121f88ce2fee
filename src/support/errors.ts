import { distance } from 'fastest-levenshtein';

/** A fault in what the user gave. Its message names the place, what was found and what would do. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** Only of a message that was given as lines. Any other line break is in a name, and is not shown as one. */
  declare readonly lines?: readonly string[];

  constructor(message: string | readonly string[], options?: ErrorOptions) {
    super([message].flat().join('\n'), options);
    if (typeof message !== 'string') this.lines = message;
  }
}

/** The valid names that `given` may be a slip for, or a part of, the likeliest first. */
export function nearest(given: string, valid: readonly string[]): string[] {
  const word = given.toLowerCase();
  const slips = (name: string) => distance(word, name.toLowerCase());
  const isSlip = (name: string) => slips(name) <= Math.max(2, word.length / 3);
  const least = valid.reduce((fewest, name) => Math.min(fewest, slips(name)), Infinity);
  const whole = valid.filter((name) => word.length >= 3 && name.toLowerCase().includes(word));
  const begun = whole.filter((name) => name.toLowerCase().startsWith(word));
  const nearby = valid.filter((name) => isSlip(name) && slips(name) === least);
  return [...new Set([...(least <= 1 ? nearby : []), ...begun, ...nearby, ...whole])];
}

/** ` Did you mean "x"?` when a valid name is close to `given`, else the valid names. */
export function suggest(given: string, valid: readonly string[]): string {
  if (valid.length === 0) return '';
  const [near] = nearest(given, valid);
  return near !== undefined ? ` Did you mean "${near}"?` : ` Use one of: ${valid.join(', ')}.`;
}

/** Quotes a value from the input for a message: short, and with control characters escaped. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** Any value from a program or a document, in a few words. */
export function described(value: unknown): string {
  if (value === undefined) return 'missing';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value instanceof Promise) return 'a promise that was not awaited';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return 'an object';
  return typeof value === 'string' ? quoted(value) : String(value);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The error of a parser, whose message goes on to show the place, after `subject`. */
export function syntaxError(subject: string, cause: unknown): InputError {
  const [first, ...rest] = messageOf(cause).trim().split('\n');
  return new InputError([`${subject}: ${first}`, ...rest], { cause });
}

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size limit',
  EBADF: 'it is not open for that',
  EROFS: 'the file system is read-only',
};

export function fileError(action: 'read' | 'write', path: string, cause: unknown): InputError {
  return new InputError(`Cannot ${action} ${path}: ${FILE_FAULTS[codeOf(cause) ?? ''] ?? messageOf(cause)}.`, {
    cause,
  });
}
