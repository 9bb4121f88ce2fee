import { firstAbove, groupedBy, grown } from '../../../support/arrays.js';
import { SECONDS_PER_DAY } from '../../../support/time.js';
import { EventBatch } from '../../batch.js';
import { FileIds } from '../../file-ids.js';
import { appendRow } from '../copy-rows.js';

/** Inputs list the same files, and not files of the same names, if they agree on this share of the names in common. */
const SAME_FILES = 0.1;
/** Rows whose stated times are further apart than this are from different scans. */
const SAME_SCAN = SECONDS_PER_DAY / 2;

/** What is kept of a row whose name may come again. */
const FIELDS = ['file', 'time', 'size', 'born', 'seen', 'sent', 'user', 'site', 'volume'] as const;

/** `file` is the number of its input, and `sent` the hash of the format's `identity`, if it has one. */
type Entry = Record<(typeof FIELDS)[number] | 'at', number>;

/** What becomes of a row that is not the current file of its name. Above 0, it counts the versions of one second. */
export const [CURRENT, LISTED_AGAIN] = [0, -1];

export interface Fates {
  /** Takes the places of the rows in rising order. */
  of(place: number): number;
  /** The files that two scans list differently. */
  changedFiles: number;
}

/**
 * Rows that share a name are versions, snapshots or copies, which are all stored, or else one file that was listed
 * again. Only a hash of each name is held, and whole names only where hashes repeat.
 */
export class SharedNames {
  private hashes = new Int32Array(0);
  private rows = 0;

  consume({ names, length }: EventBatch): void {
    this.hashes = grown(this.hashes, this.rows + length);
    for (let row = 0; row < length; row++) this.hashes[this.rows++] = names.hash(row);
  }

  /** Goes through the same rows again. There are no fates if every name is unique. */
  async fates(batches: AsyncIterable<EventBatch>): Promise<Fates | undefined> {
    const places = placesOfRepeats(this.hashes.subarray(0, this.rows));
    this.hashes = new Int32Array(0);
    if (places.length === 0) return undefined;
    const namesakes = new Namesakes(places);
    for await (const batch of batches) namesakes.add(batch);

    const overlap = { same: 0, changed: 0 };
    for (const entries of namesakes.byName()) {
      if (entries.every(({ file }) => file === entries[0].file)) continue;
      const isSame = groupedBy(entries, stateOf).some((same) => same.some(({ file }) => file !== same[0].file));
      overlap[isSame ? 'same' : 'changed']++;
    }
    const areRescans = overlap.same > 0 && overlap.same >= SAME_FILES * (overlap.same + overlap.changed);
    const fates = new Int32Array(places.length);
    for (const entries of namesakes.byName()) settle(entries, areRescans, fates);
    if (fates.every((fate) => fate === CURRENT)) return undefined;
    let next = 0;
    return {
      of: (place) => (next < fates.length && places[next] === place ? fates[next++] : CURRENT),
      changedFiles: areRescans ? overlap.changed : 0,
    };
  }
}

/** Two bitmaps rule out most hashes, so that few need sorting. */
function placesOfRepeats(hashes: Int32Array): number[] {
  const shift = Math.max(3, Math.clz32(hashes.length));
  const [once, twice] = [new Uint8Array(2 ** (32 - shift)), new Uint8Array(2 ** (32 - shift))];
  for (let place = 0; place < hashes.length; place++) {
    const [byte, bit] = [hashes[place] >>> shift, 1 << (hashes[place] & 7)];
    twice[byte] |= once[byte] & bit;
    once[byte] |= bit;
  }
  const candidates: number[] = [];
  for (let place = 0; place < hashes.length; place++)
    if (twice[hashes[place] >>> shift] & (1 << (hashes[place] & 7))) candidates.push(place);
  const sorted = Int32Array.from(candidates, (place) => hashes[place]).sort();
  const repeated = sorted.filter((hash, at) => at > 0 && hash === sorted[at - 1]);
  return candidates.filter((place) => repeated[firstAbove(repeated, hashes[place]) - 1] === hashes[place]);
}

/** All that a second scan of an unchanged file would repeat. */
const stateOf = ({ size, born, sent, user, site, volume }: Entry) => [size, born, sent, user, site, volume].join();

function settle(entries: Entry[], areRescans: boolean, fates: Int32Array): void {
  const hasIdentity = ({ sent }: Entry) => Number(!Number.isNaN(sent));
  const lastScan = entries.reduce((last, { time }) => Math.max(last, time), Number.NEGATIVE_INFINITY);
  const isOfLastScan = ({ time }: Entry) => Number(time >= lastScan - SAME_SCAN);
  // A snapshot has the time of its base, which has no identity.
  entries.sort(
    (a, b) =>
      isOfLastScan(b) - isOfLastScan(a) ||
      b.born - a.born ||
      hasIdentity(a) - hasIdentity(b) ||
      b.seen - a.seen ||
      b.at - a.at,
  );
  const [current, ...others] = entries;
  const states = new Set([stateOf(current)]);
  const versionsBySecond = new Map<number, number>();
  for (const entry of others) {
    const isOutdated = !isOfLastScan(entry) || (areRescans && entry.file !== current.file && !hasIdentity(entry));
    if (isOutdated || states.size === states.add(stateOf(entry)).size) fates[entry.at] = LISTED_AGAIN;
    else {
      fates[entry.at] = (versionsBySecond.get(Math.floor(entry.born)) ?? 0) + 1;
      versionsBySecond.set(Math.floor(entry.born), fates[entry.at]);
    }
  }
}

/** By its time, so that it keeps the name in a later listing. */
export function versionName(name: string, born: number, fate: number): string {
  if (Number.isNaN(born)) return `${name}#${fate}`;
  return `${name}#${Math.floor(born)}${fate > 1 ? `-${fate}` : ''}`;
}

/** Some rows of a listing, chained by name. They are columns, since a listing that is given twice has all its rows here. */
class Namesakes {
  private length = 0;
  private rows = 0;
  private readonly values: Float64Array;
  /** The row before each with the same name, and the last row of each name. */
  private readonly previous: Int32Array;
  private readonly last: Int32Array;
  private readonly ids = new FileIds();
  private readonly chosen = new EventBatch();

  constructor(private readonly places: readonly number[]) {
    const capacity = places.length;
    this.values = new Float64Array(capacity * FIELDS.length);
    this.previous = new Int32Array(capacity);
    this.last = new Int32Array(capacity).fill(-1);
  }

  add(batch: EventBatch): void {
    const { chosen, places, values, previous, last } = this;
    const columns = FIELDS.map((field) => batch[field]);
    for (let at = this.length; places[at] < this.rows + batch.length; at++) {
      const row = places[at] - this.rows;
      for (const [field, column] of columns.entries()) values[at * FIELDS.length + field] = column[row];
      appendRow(chosen, batch, row);
    }
    this.rows += batch.length;
    this.ids.assign(chosen);
    for (const id of chosen.file.subarray(0, chosen.length)) {
      previous[this.length] = last[id];
      last[id] = this.length++;
    }
    chosen.clear();
  }

  /** The rows of each name that has several. */
  *byName(): Iterable<Entry[]> {
    const { values, previous } = this;
    for (const last of this.last) {
      if (last < 0 || previous[last] < 0) continue;
      const entries: Entry[] = [];
      for (let at = last; at >= 0; at = previous[at]) {
        const entry = { at } as Entry;
        for (const [index, field] of FIELDS.entries()) entry[field] = values[at * FIELDS.length + index];
        entries.push(entry);
      }
      yield entries;
    }
  }
}
