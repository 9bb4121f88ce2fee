// These two are at the versions that oclif loads anyway, so they add nothing to a command's start.

import stringWidth from 'string-width';
import wrapAnsi from 'wrap-ansi';
import type { View } from '../answer.js';

/** Where text is shown. */
export interface Screen extends View {
  /** In columns. Infinity for a pipe or a file, where nothing is wrapped or left out. */
  width: number;
  colour: boolean;
}

export const PIPE: Screen = { width: Infinity, colour: false, brief: false };

export const BOLD = 1;
export const DIM = 2;

const USUAL_WIDTH = 80;
const LEAST_WIDTH = 40;
const UNBROKEN_SPACE = '\u00a0';

export function screenOf(stream: { isTTY?: boolean; columns?: number }, showsAll = false): Screen {
  if (!stream.isTTY) return PIPE;
  const colour = !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return { width: Math.max(stream.columns || USUAL_WIDTH, LEAST_WIDTH), colour, brief: !showsAll };
}

/** `code` is an ANSI one, such as 31 for red. */
export function styled(text: string, code: number | undefined, { colour }: Screen): string {
  return colour && code !== undefined && text !== '' ? `\x1b[${code}m${text}\x1b[0m` : text;
}

/** The columns that text takes, of which a wide character takes two and a colour none. */
export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

/** One line as several of at most `width`, broken between words where it can be, but not before a unit or in a command. */
export function wrappedLines(line: string, width: number, cutsWords = true): string[] {
  if (widthOf(line) <= width) return [line];
  const joined = line.replace(/(?<=\d) (?=(?:[KMGTP]iB|B|ms|min|[shd]|[A-Z]{3})\b)/g, UNBROKEN_SPACE);
  const unbroken = (command: string) => (command.length < width ? command.replaceAll(' ', UNBROKEN_SPACE) : command);
  return wrapAnsi(joined.replace(/"filetide [^"]*"/g, unbroken), width, { hard: cutsWords })
    .replaceAll(UNBROKEN_SPACE, ' ')
    .split('\n');
}

/** Text with its long lines wrapped, each under its indentation or label. A long path or flag stays whole, to be copied. */
export function wrapped(text: string, { width }: Screen): string {
  if (width === Infinity) return text;
  const wrap = (line: string) => {
    const lead = /^ *(?:\S+ {2,})?/.exec(line)?.[0] ?? '';
    const label = widthOf(lead) <= width / 2 ? lead : '';
    const parts = wrappedLines(line.slice(label.length), width - widthOf(label), false);
    return parts.map((part, at) => (at === 0 ? label : ' '.repeat(widthOf(label))) + part);
  };
  return text
    .split('\n')
    .flatMap((line) => (widthOf(line) <= width ? line : wrap(line)))
    .join('\n');
}
