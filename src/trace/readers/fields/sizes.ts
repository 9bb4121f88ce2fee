import { quoted } from '../../../support/errors.js';
import { parseSize } from '../../../support/units.js';
import { BadRecord } from '../record-faults.js';
import type { Cells } from './cells.js';
import { type NumberStyle, parseNumber, withPlainSpaces } from './numbers.js';

const MAX_BYTES = 2 ** 53;
const WITH_UNIT = /^(.*?)\s*([kmgtp](?:i?b)?|b|bytes?)?$/is;

/** Reads a column of sizes into whole bytes. */
export class SizeReader {
  constructor(
    private readonly role: string,
    readonly unitBytes: number,
    private readonly style: NumberStyle,
    /** Whether 2.000 bytes can be taken for 2 without asking. */
    private readonly isStyleSure: boolean,
  ) {}

  read(cells: Cells, cell: number): number {
    const digits = cells.digits[cell];
    const decimals = cells.decimals[cell];
    if (this.unitBytes === 1 && digits < MAX_BYTES) {
      if (decimals === 0) return digits;
      // As in 7627.0, which is how a column with gaps leaves pandas.
      if (decimals === 1 && digits % 10 === 0) return digits / 10;
    } else if (decimals === 0 && digits * this.unitBytes < MAX_BYTES) return digits * this.unitBytes;
    return this.parse(cells.text(cell));
  }

  private parse(text: string): number {
    if (text === '') {
      const advice =
        this.role === 'size'
          ? ' In a log read with --columns length=COLUMN, a row without one keeps the known size.'
          : '';
      throw new BadRecord(`the ${this.role} is missing.${advice}`);
    }
    const [, number = '', unit] = (text.length < 100 && WITH_UNIT.exec(withPlainSpaces(text))) || [];
    // A bare letter is how ls -h and du -h write powers of 1,024.
    const unitBytes = unit ? parseSize(`1${unit.replace(/^[kmgtp]$/i, '$&iB')}`) : this.unitBytes;
    const style = unitBytes === 1 && !this.isStyleSure ? { given: this.style.given } : this.style;
    const value = parseNumber(number, style);
    const bytes = unitBytes === 1 ? value : Math.round(value * unitBytes);
    // 2^53 + 1 would round to 2^53.
    const isExact = bytes < MAX_BYTES || (bytes === MAX_BYTES && !number.includes('9007199254740993'));
    if (Number.isInteger(bytes) && bytes >= 0 && isExact) return Math.abs(bytes);
    throw new BadRecord(`the ${this.role} is ${quoted(text)}; it must be a whole number of bytes, from 0 to 2^53.`);
  }
}
