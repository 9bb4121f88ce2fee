import type { EventBatch } from '../../batch.js';
import { looksLikeDate } from '../fields/dates.js';

const WORD = '(grand |sub-? ?|overall )?(totals?|sum|summe|gesamt(summe)?|zwischensumme|totaal|totale|somme|suma)';
/** As in `Grand total:`, `Subtotal /proj`, and a spreadsheet's `ann Total`. */
const LABEL = new RegExp(`^[*=\\s]*${WORD}([:*=\\s(]|$)|\\s${WORD}:?$`, 'i');
const FOOTER = new RegExp(
  `^([\\d.,]+\\S* )*${WORD}([:\\s]|$)|^\\(?[\\d.,]+ (files|objects|entries|items|rows)\\b`,
  'i',
);
const SPACE = 0x20;
/** A label begins or ends with a word that has none of these, so few names need decoding. */
const IN_NAMES_ONLY = new Uint8Array(256);
for (const byte of Buffer.from('/\\._0123456789')) IN_NAMES_ONLY[byte] = 1;

/** Whether a line sums up the others, and is no whole record of a table of this width. */
export function isFooter(cells: readonly string[], width: number): boolean {
  if (cells.length === width && cells.every(Boolean)) return false;
  return FOOTER.test(cells.filter(Boolean).join(' ')) && !cells.some((cell) => /\D/.test(cell) && looksLikeDate(cell));
}

/** A point among the rows of one input: the files before it, without the rows that may be totals. */
interface Tally {
  files: number;
  bytes: number;
}

interface Candidate extends Tally {
  place: number;
  size: number;
  isDated: boolean;
  isLabelled: boolean;
}

interface Input extends Tally {
  datedFiles: number;
  candidates: Candidate[];
  /** Its first and last rows, if they have no times. A total in any language may be there. */
  first?: Candidate;
  last?: Candidate;
}

/** Finds the rows of a listing that add up others. A name alone never decides, since a file may be called Total. */
export class Totals {
  private readonly inputs = new Map<number, Input>();
  private place = 0;

  /** `file` holds the number of the input. */
  consume(batch: EventBatch): void {
    const { size, seen, length, file } = batch;
    const input = this.inputs.get(file[0]) ?? { files: 0, bytes: 0, datedFiles: 0, candidates: [] };
    this.inputs.set(file[0], input);
    for (let row = 0; row < length; row++, this.place++) {
      const isDated = !Number.isNaN(seen[row]);
      const isLabelled = hasLabel(batch, row);
      const { files, bytes } = input;
      const candidate =
        isLabelled || !isDated ? { place: this.place, size: size[row], files, bytes, isDated, isLabelled } : undefined;
      input.last = isLabelled ? undefined : candidate;
      if (candidate && isLabelled) input.candidates.push(candidate);
      else {
        if (input.files++ === 0) input.first = candidate;
        input.bytes += size[row];
        if (isDated) input.datedFiles++;
      }
    }
  }

  /** Their places among all the rows. A total may also hold up to `folderBytes` that are in no file. */
  places(folderBytes: number): Set<number> {
    return new Set(
      [...this.inputs.values()].flatMap((input) => totalsOf(input, folderBytes).map(({ place }) => place)),
    );
  }
}

function totalsOf(input: Input, folderBytes: number): Candidate[] {
  const { candidates, files, bytes, datedFiles } = input;
  const hasTimes = datedFiles * 2 > files;
  const between = (from: Tally = { files: 0, bytes: 0 }, to: Tally = input) => ({
    files: to.files - from.files,
    bytes: to.bytes - from.bytes,
  });
  const totals: Candidate[] = [];
  let bytesOfNamesakes = 0;
  for (const [at, candidate] of [...candidates.entries()].sort(([, a], [, b]) => a.size - b.size)) {
    const { size, isDated } = candidate;
    const above = between(candidates[at - 1], candidate);
    const below = between(candidate, candidates[at + 1]);
    const isSumOf = (run: Tally) => {
      if (run.files < (isDated ? 2 : 1)) return false;
      // Among files with times, a row that has none need only be large enough.
      if (hasTimes && !isDated) return size >= run.bytes / 2;
      const rounding = run.bytes * (isDated ? 0.001 : 0.01);
      return size >= run.bytes - rounding && size <= run.bytes + rounding + folderBytes;
    };
    const followsTotal = !isDated && above.files === 0 && totals.includes(candidates[at - 1]);
    if (followsTotal || [above, below, { files, bytes: bytes + bytesOfNamesakes }].some(isSumOf))
      totals.push(candidate);
    else bytesOfNamesakes += size;
  }
  const isUnlabelledTotal = (row?: Candidate): row is Candidate =>
    row !== undefined && datedFiles >= 2 && datedFiles === files - 1 && row.size > 0 && row.size * 2 === bytes;
  return [...totals, ...[input.first, input.last].filter(isUnlabelledTotal)];
}

function hasLabel({ names }: EventBatch, row: number): boolean {
  if (!names.isText[row]) return false;
  const { bytes } = names;
  const start = names.low[row];
  const end = start + names.high[row];
  let head = start;
  let tail = end - 1;
  while (head < end && IN_NAMES_ONLY[bytes[head]] === 0 && bytes[head] !== SPACE) head++;
  while (tail > head && IN_NAMES_ONLY[bytes[tail]] === 0 && bytes[tail] !== SPACE) tail--;
  return (head === end || bytes[head] === SPACE || bytes[tail] === SPACE) && LABEL.test(names.text(row));
}
