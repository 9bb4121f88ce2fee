import { inTurn } from '../support/abort.js';
import { ratio, sum } from '../support/arrays.js';
import { Op } from '../trace/batch.js';
import type { FileLives } from './file-lives.js';
import { meanOver, sizeBands, spreadChances } from './novelty.js';
import { numbersBelow } from './samples.js';

/** The tail of the gaps is taken to begin at this share of the trace. */
const TAIL = 1 / 4;
/** The gaps from here to the tail show whether it bends. Those in the tail centre on about three times their length. */
const SHOULDER = TAIL / 3;
const TAIL_CENTRE = 0.42;
/** A band's decay is steadied by this much exposure at the whole trace's. */
const PRIOR_EXPOSURE = 10;
/** Without a power above 0 the generator's count of new files has no slope. */
const LEAST_GROWTH = 0.01;

export interface Renewal {
  /** The power of a longer trace's length with which its new files grow. */
  growth: number;
  /** For each file, the chance that a further period would use another in its place. */
  renewed: Float32Array;
}

/** What the gaps between the uses of some files say of their tail. The last gap of a file is cut short by the end. */
interface GapTail {
  uses: number;
  /** Of the uses that the trace follows as far as the tail, the share whose gap reaches it. */
  reached: number;
  tail: Returns;
  shoulder: Returns;
}

/** The gaps that end within a range of lengths, and the time that all spend in it on a logarithmic scale. */
interface Returns {
  count: number;
  exposure: number;
}

/**
 * A use at time t brings a new file if its gap is longer than t, so the tail of the gaps says how many files a
 * longer trace adds. The tail falls with a power of the gap, its decay, which rises with the gap where the files are
 * running out. `timeAt` gives a position's share of the span.
 */
export async function fitRenewal(lives: FileLives, timeAt: (position: number) => number): Promise<Renewal> {
  const isLasting = (file: number) => !lives.deleted[file] && lives.firstUseOf(file) < lives.offsets[file + 1];
  const renewed = new Float32Array(lives.files);
  const spanOf = (file: number) =>
    timeAt(lives.positions[lives.offsets[file + 1] - 1]) - timeAt(lives.positions[lives.firstUseOf(file)]);
  let [newFiles, laterDecay] = [0, 0];
  for (const arePresent of [true, false]) {
    const files = numbersBelow(
      lives.files,
      (file) => isLasting(file) && (lives.firstOp[file] === Op.present) === arePresent,
    );
    const bands = sizeBands(lives, files);
    const tails: GapTail[] = [];
    for (const band of bands) tails.push(await inTurn(() => tailOf(lives, band, timeAt)));
    const whole = {
      tail: pooled(tails.map(({ tail }) => tail)),
      shoulder: pooled(tails.map(({ shoulder }) => shoulder)),
    };
    const wholeDecay = ratio(whole.tail.count, whole.tail.exposure);
    const bend = bendOf(whole);
    for (const [index, band] of bands.entries()) {
      const { uses, reached, tail } = tails[index];
      const decay = (tail.count + PRIOR_EXPOSURE * wholeDecay) / (tail.exposure + PRIOR_EXPOSURE);
      const decayAt = (gap: number) => decay * (gap / TAIL_CENTRE) ** bend;
      const outlasting = (gap: number) => Math.exp((decayAt(TAIL) - decayAt(gap)) / bend);
      const wanted = Math.min(band.length, uses * reached * meanOver((share) => outlasting(1 + share)));
      // So many uses at random times would lie as far apart, on average, as this file's first and last.
      const occasions = (file: number) => {
        const span = spanOf(file);
        return Math.min(lives.eventsOf(file), (1 + span) / (1 - span));
      };
      spreadChances(band, (file) => occasions(file) - 1 + Math.max(decay, 0.01), wanted, renewed);
      newFiles += wanted;
      laterDecay += wanted * decayAt(2);
    }
  }
  return { growth: Number(Math.max(LEAST_GROWTH, 1 - ratio(laterDecay, newFiles)).toFixed(3)), renewed };
}

function pooled(parts: readonly Returns[]): Returns {
  return { count: sum(parts.map(({ count }) => count)), exposure: sum(parts.map(({ exposure }) => exposure)) };
}

/** The power of the gap with which the decay rises: 0 for a true power law, and 1 for files that all have one rate. */
function bendOf({ tail, shoulder }: Pick<GapTail, 'tail' | 'shoulder'>): number {
  const rise = Math.log(ratio(tail.count * shoulder.exposure, shoulder.count * tail.exposure));
  // Only as much as chance cannot explain, since a bend that is not there would order too little disk.
  const chance = Math.sqrt(1 / tail.count + 1 / shoulder.count);
  return Math.min(1, Math.max(1e-6, (rise - chance) / Math.log(TAIL / SHOULDER)));
}

function tailOf(lives: FileLives, files: Uint32Array, timeAt: (position: number) => number): GapTail {
  const [tail, shoulder] = [
    { count: 0, exposure: 0 },
    { count: 0, exposure: 0 },
  ];
  let [uses, followed, reaching] = [0, 0, 0];
  for (const file of files) {
    const last = lives.offsets[file + 1] - 1;
    for (let at = lives.firstUseOf(file), time = timeAt(lives.positions[at]); at <= last; at++) {
      const next = at < last ? timeAt(lives.positions[at + 1]) : 1;
      const gap = next - time;
      uses++;
      if (time < 1 - TAIL) followed++;
      time = next;
      if (gap <= SHOULDER) continue;
      shoulder.exposure += Math.log(Math.min(gap, TAIL) / SHOULDER);
      if (at < last) (gap > TAIL ? tail : shoulder).count++;
      if (gap <= TAIL) continue;
      reaching++;
      tail.exposure += Math.log(gap / TAIL);
    }
  }
  // Files that all came too late to be followed are new ones.
  return { uses, reached: followed > 0 ? reaching / followed : 1, tail, shoulder };
}
