import { quoted } from '../../../support/errors.js';
import { BadRecord } from '../record-faults.js';
import { FAILED } from '../requests.js';
import type { Cells } from './cells.js';
import { parseNumber } from './numbers.js';

export const NO_STATUS = 0;
const SUCCEEDED = 200;

const SUCCESS = /^(ok(ay)?|success(ful)?|succeeded|true|yes|done|complete(d)?|allow(ed)?|pass(ed)?|\w+_(ok|success))$/i;
const FAILURE =
  /fail|err|den(y|ied)|forbid|not.?found|no.?such|time.?out|refus|reject|abort|cancel|invalid|^(false|no)$/i;
const ERRNO = /^E[A-Z]{2,12}$/;
const USUAL_STATUS = /^(10[01]|20[0-7]|30[0-478]|40\d|41[0-8]|42[1-689]|431|444|451|49[4-9]|50[0-9]|511|52[0-6])$/;
const WITH_WORDS = /^(?:HTTP(?:\/[\d.]+)? )?(\d{3})(?: [A-Z][A-Za-z -]+)?$/;

export function isHttpStatus(text: string): boolean {
  const status = codeIn(text);
  return Number.isInteger(status) && status >= 100 && status < 1000;
}

/** Whether it is a status that servers really send, and no mere number of three digits. */
export function isUsualStatus(text: string): boolean {
  return USUAL_STATUS.test(String(codeIn(text)));
}

/** Also in `404 Not Found` and `HTTP 200`. */
export function codeIn(text: string): number {
  return parseNumber(WITH_WORDS.exec(text)?.[1] ?? text, { likely: 'point' });
}

export function isFailureWord(text: string): boolean {
  return text.length < 100 && !/no.?err/i.test(text) && (FAILURE.test(text) || ERRNO.test(text));
}

export function isSuccessWord(text: string): boolean {
  return SUCCESS.test(text);
}

/** An HTTP status. A return code of 0 or a word such as OK is 200; other codes, and 000, are `FAILED`. */
export function readStatus(cells: Cells, cell: number): number {
  const digits = cells.digits[cell];
  if (cells.decimals[cell] === 0 && digits >= 100 && digits < 1000) return digits;
  if (cells.isMissing(cell)) return NO_STATUS;
  const text = cells.text(cell);
  if (isHttpStatus(text)) return codeIn(text);
  if (text === '0' || isSuccessWord(text)) return SUCCEEDED;
  if (/^(000|-\d+|\d\d?)$/.test(text) || isFailureWord(text)) return FAILED;
  throw new BadRecord(
    `the status is ${quoted(text)}; it must be an HTTP status such as 200, a return code, or a word such as OK or failed.`,
  );
}
