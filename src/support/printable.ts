// A terminal obeys control characters, and direction marks reorder what it shows, so users' text may carry neither.
import { StringDecoder } from 'node:string_decoder';

const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const UNPRINTABLE_OR_QUOTE = new RegExp(`"|${UNPRINTABLE.source}`, UNPRINTABLE.flags);

const hex = (character: string, digits: number) => character.charCodeAt(0).toString(16).padStart(digits, '0');

/** One line for people to read, with such characters as `\x1b` or `\u202e`. A line break or a tab is one of them. */
export function printable(line: string): string {
  return line.replace(UNPRINTABLE, (one) => (one < '\u0100' ? `\\x${hex(one, 2)}` : `\\u${hex(one, 4)}`));
}

/**
 * Makes the pieces of a file fit for a terminal, in turn. The escapes are JSON's, so JSON and YAML keep their meaning.
 * Line breaks stay, except within the quotes of a CSV cell.
 */
export function terminalFilter(isCsv = false): (chunk: Uint8Array | string) => string {
  const decoder = new StringDecoder();
  let isInCell = false;
  return (chunk) =>
    decoder.write(chunk).replace(UNPRINTABLE_OR_QUOTE, (one) => {
      if (one === '"') isInCell = isCsv && !isInCell;
      return one === '"' || (one === '\n' && !isInCell) ? one : `\\u${hex(one, 4)}`;
    });
}
