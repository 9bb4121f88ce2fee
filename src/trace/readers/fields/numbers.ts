import { quoted } from '../../../support/errors.js';
import type { DecimalMark } from '../options.js';
import { FatalRecord } from '../record-faults.js';

const numberPattern = (point: string, group: string) =>
  new RegExp(`^([+-]?)(\\d*|[1-9]\\d{0,2}(?:[${group}'’ ]\\d{3})+)(?:[${point}](\\d*))?(?:e([+-]?\\d{1,3}))?$`, 'i');
const PATTERNS = { point: numberPattern('.', ','), comma: numberPattern(',', '.') };

/** How to read 1,234 and 1.234. */
export interface NumberStyle {
  /** The only mark allowed. */
  given?: DecimalMark;
  /** The mark to assume where both would do. Without one, such a number is refused. */
  likely?: DecimalMark;
}

/** Locales put no-break and narrow spaces, marks of direction and full-width digits into numbers and dates. */
export function withPlainSpaces(text: string): string {
  if (!/[^!-~ ]| {2}/.test(text)) return text.trim();
  return text
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** A number as people and spreadsheets write it, divided by 10^`shift` with a single rounding. NaN if it is none. */
export function parseNumber(text: string, { given, likely }: NumberStyle, shift = 0): number {
  if (text.length > 100) return Number.NaN;
  const plain = withPlainSpaces(text);
  if (given) return readWithMark(plain, given, shift);
  const values = { point: readWithMark(plain, 'point', shift), comma: readWithMark(plain, 'comma', shift) };
  if (Number.isNaN(values.point)) return values.comma;
  if (Number.isNaN(values.comma) || values.comma === values.point) return values.point;
  // Semicolons make a decimal comma likely, but do not rule out a decimal point.
  if (likely === 'point' || (likely && plain.includes(','))) return values[likely];
  throw new FatalRecord(
    `${quoted(text)} is ${values.point} with a decimal point and ${values.comma} with a decimal comma. ` +
      'Give --decimal-mark point or --decimal-mark comma.',
  );
}

function readWithMark(text: string, mark: DecimalMark, shift: number): number {
  const [, sign, whole = '', fraction = '', exponent = '0'] = PATTERNS[mark].exec(text) ?? [];
  if (whole === '' && fraction === '') return Number.NaN;
  return Number(`${sign}0${whole.replace(/\D/g, '')}.${fraction}0e${Number(exponent) - shift}`);
}

/** Exact, as powers of ten are up to 10^22. */
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
