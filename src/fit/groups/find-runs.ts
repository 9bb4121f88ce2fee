import { sum } from '../../support/arrays.js';
import { SECONDS_PER_HOUR } from '../../support/time.js';
import type { FileLives } from '../file-lives.js';
import { LEAST_FILES } from '../hide-files.js';
import { type FileGroups, kindInGroup, visitsOf } from './find-groups.js';

/** A file's follower comes within so many of its user's events, and within this share of the trace. */
const WINDOW = 12;
const NEAR = 0.01;
/** The least share of the uses of either file in which the two come together. */
const AGREEMENT = 0.7;
/** In at least this share of a run's steps the follower is its user's very next file. Played as a run, it would be. */
const LEAST_DIRECT = 0.2;
/** The most that chance may bring two files together so often and so closely. */
const CHANCE = 1e-3;
/** A file whose first so many uses have no follower in common has none. */
const FIRST_USES = 6;
/** A run is played in one go, so a longer one is cut into pieces, which keep their own places in the load. */
const LONGEST_RUN = 64;
/** A run of so many files is like a group: it does not tell which of them follows which. */
const LONG_RUN = 10;
/** A step is kept only if so many sessions made it, unless its class pools enough runs to tell of none. */
const LEAST_SESSIONS = 5;
const SESSION_SECONDS = SECONDS_PER_HOUR / 2;
const NONE = -1;
const HASH_MASK = 2 ** 14 - 1;
const timesByHash = new Uint8Array(HASH_MASK + 1);
const UP_AND_DOWN = [1, -1];

/** The files that are nearly always used one after another, in chains. */
export class FileRuns {
  /** Each run's files in order. */
  readonly runs: number[][] = [];
  /** For each file: its run's first file, or itself, and how many files that run has. */
  readonly leaderOf: Uint32Array;
  readonly lengthOf: Uint8Array;
  /** For a file that follows another: how often it does, how often as its user's next file, and the events of others that lie between, summed. */
  readonly together: Uint32Array;
  readonly direct: Uint32Array;
  readonly between: Float64Array;
  private readonly previous: Int32Array;

  constructor(
    private readonly lives: FileLives,
    private readonly groups: FileGroups,
  ) {
    this.leaderOf = new Uint32Array(lives.files);
    for (let file = 0; file < lives.files; file++) this.leaderOf[file] = file;
    this.lengthOf = new Uint8Array(lives.files).fill(1);
    this.together = new Uint32Array(lives.files);
    this.between = new Float64Array(lives.files);
    this.direct = new Uint32Array(lives.files);
    this.previous = new Int32Array(lives.files).fill(NONE);
  }

  /** Until then, each file is a run by itself. */
  find(secondsAt: (position: number) => number): this {
    this.link();
    const byKind = new Map<number, number[][]>();
    for (const run of this.chains()) {
      const steps = (counts: Uint32Array) => sum(run.slice(1).map((file) => counts[file]));
      if (steps(this.direct) < LEAST_DIRECT * steps(this.together)) continue;
      const kind = this.kindOf(run[0]);
      if (!byKind.get(kind)?.push(run)) byKind.set(kind, [run]);
    }
    for (const runs of byKind.values())
      for (const run of runs)
        if (runs.length >= LEAST_FILES || run.length >= LONG_RUN || this.isCommonlyMade(run, secondsAt)) this.keep(run);
    return this;
  }

  /** What a file adds to the size of a class that must hide its files. A short run is as telling as one file. */
  countOf(file: number): number {
    return this.lengthOf[file] >= LONG_RUN ? 1 : Number(this.leaderOf[file] === file);
  }

  /** The files of a run must be able to share a class. */
  private kindOf(file: number): number {
    return kindInGroup(this.lives, this.groups, file);
  }

  /** Gives each file the nearest of the files that it follows. */
  private link(): void {
    const followers = new Followers(this.lives, new UserStreams(this.lives));
    const distances = new Float32Array(this.lives.files).fill(Number.POSITIVE_INFINITY);
    for (let file = 0; file < this.lives.files; file++) {
      const uses = this.lives.usesOf(file);
      if (uses < 2 || visitsOf(this.groups, file)?.isInOrder === false) continue;
      let [best, nearest] = [NONE, Number.POSITIVE_INFINITY];
      for (const other of followers.of(file)) {
        const times = followers.times[other];
        if (times < AGREEMENT * Math.max(uses, this.lives.usesOf(other))) continue;
        const distance = followers.steps[other] / times;
        const chance = WINDOW * ((distance * this.lives.usesOf(other)) / followers.eventsNear(other)) ** (times - 1);
        if (distance < nearest && chance < CHANCE && this.kindOf(file) === this.kindOf(other))
          [best, nearest] = [other, distance];
      }
      if (best === NONE || nearest >= distances[best]) continue;
      distances[best] = nearest;
      this.previous[best] = file;
      this.together[best] = followers.times[best];
      this.direct[best] = followers.direct[best];
      this.between[best] = followers.between[best];
    }
  }

  /** A circle, as in a loop over files, begins at the file that was met first. */
  private *chains(): Iterable<number[]> {
    const { previous } = this;
    const next = new Int32Array(previous.length).fill(NONE);
    for (let file = 0; file < previous.length; file++) if (previous[file] !== NONE) next[previous[file]] = file;
    for (const takesCircles of [false, true]) {
      for (let first = 0; first < previous.length; first++) {
        if (next[first] === NONE || !(takesCircles || previous[first] === NONE)) continue;
        const chain = [first];
        for (let last = first; next[last] !== NONE; last = chain[chain.length - 1]) {
          const following = next[last];
          next[last] = NONE;
          if (following !== first) chain.push(following);
        }
        const pieces = Math.ceil(chain.length / LONGEST_RUN);
        const edge = (piece: number) => Math.floor((piece * chain.length) / pieces);
        for (let piece = 0; piece < pieces; piece++) yield chain.slice(edge(piece), edge(piece + 1));
      }
    }
  }

  /** Whether enough sessions made each of a run's steps. Without users, each time counts as a session. */
  private isCommonlyMade(run: number[], secondsAt: (position: number) => number): boolean {
    const { lives } = this;
    return run.slice(1).every((file) => {
      const lastSeen = new Map<number, number>();
      let sessions = 0;
      for (let at = lives.firstUseOf(file); at < lives.offsets[file + 1]; at++) {
        const seconds = secondsAt(lives.positions[at]);
        const idle = seconds - (lastSeen.get(lives.userOf[at]) ?? Number.NEGATIVE_INFINITY);
        if (lives.users < 2 || idle > SESSION_SECONDS) sessions++;
        lastSeen.set(lives.userOf[at], seconds);
      }
      return sessions - (this.lives.usesOf(file) - this.together[file]) >= LEAST_SESSIONS;
    });
  }

  private keep(run: number[]): void {
    this.runs.push(run);
    for (const file of run) [this.leaderOf[file], this.lengthOf[file]] = [run[0], run.length];
  }
}

/** The events in order, user by user. */
class UserStreams {
  /** For each event: its file, and its index in `lives.positions`. */
  readonly files: Uint32Array;
  readonly indexes: Uint32Array;
  /** Where in that order the event at each position is. */
  readonly placeOf: Uint32Array;

  constructor(lives: FileLives) {
    const { events, offsets, positions, userOf } = lives;
    const ends = new Uint32Array(lives.users + 2);
    const placeOf = new Uint32Array(events);
    for (let file = 0; file < lives.files; file++) {
      for (let at = lives.firstUseOf(file); at < offsets[file + 1]; at++) {
        placeOf[positions[at]] = userOf[at] + 1;
        ends[userOf[at] + 2]++;
      }
    }
    for (let user = 1; user < ends.length; user++) ends[user] += ends[user - 1];
    for (let position = 0; position < events; position++) placeOf[position] = ends[placeOf[position]]++;
    this.placeOf = placeOf;
    this.files = new Uint32Array(events);
    this.indexes = new Uint32Array(events);
    for (let file = 0; file < lives.files; file++) {
      for (let at = lives.firstUseOf(file); at < offsets[file + 1]; at++) {
        this.files[placeOf[positions[at]]] = file;
        this.indexes[placeOf[positions[at]]] = at;
      }
    }
  }
}

/** Counts the files that come soon after one file's uses. */
class Followers {
  /** For each file met: how often, how often next, and the sums of the user's steps to it and of others' events on the way. */
  readonly times: Uint32Array;
  readonly direct: Uint32Array;
  readonly steps: Uint32Array;
  readonly between: Float64Array;
  private readonly lastUse: Uint32Array;
  private met: number[] = [];

  constructor(
    private readonly lives: FileLives,
    private readonly streams: UserStreams,
  ) {
    this.times = new Uint32Array(lives.files);
    this.direct = new Uint32Array(lives.files);
    this.steps = new Uint32Array(lives.files);
    this.between = new Float64Array(lives.files);
    this.lastUse = new Uint32Array(lives.files);
  }

  /** The counts hold until the next call. */
  of(file: number): readonly number[] {
    const { lives, times } = this;
    for (const other of this.met) times[other] = this.direct[other] = this.steps[other] = this.between[other] = 0;
    this.met = [];
    if (!this.mayHaveFollower(file)) return this.met;
    const first = lives.firstUseOf(file);
    for (let at = first; at < lives.offsets[file + 1]; at++) {
      if (at - first === FIRST_USES && !this.met.some((other) => 2 * times[other] >= FIRST_USES)) return [];
      this.count(file, at);
    }
    return this.met;
  }

  /** The events from a file's first use to its last: a file that is in use only briefly is often met by chance then. */
  eventsNear(file: number): number {
    const { positions, offsets } = this.lives;
    return 1 + positions[offsets[file + 1] - 1] - positions[this.lives.firstUseOf(file)];
  }

  /** Whether any file may come often enough after the first uses. Counting by hash errs only upward, and stays in the cache. */
  private mayHaveFollower(file: number): boolean {
    const { positions } = this.lives;
    const { files, placeOf } = this.streams;
    const [first, uses] = [this.lives.firstUseOf(file), this.lives.usesOf(file)];
    let most = 0;
    for (const change of UP_AND_DOWN) {
      for (let at = first; at < first + Math.min(uses, FIRST_USES); at++) {
        const place = placeOf[positions[at]];
        for (let near = place + 1; near <= place + WINDOW && near < files.length; near++) {
          timesByHash[files[near] & HASH_MASK] += change;
          most = Math.max(most, timesByHash[files[near] & HASH_MASK]);
        }
      }
    }
    return most >= (uses > FIRST_USES ? FIRST_USES / 2 : AGREEMENT * uses);
  }

  private count(file: number, at: number): void {
    const { positions, userOf, events } = this.lives;
    const { files, indexes, placeOf } = this.streams;
    const place = placeOf[positions[at]];
    for (let step = 1; step <= WINDOW && place + step < events; step++) {
      const other = files[place + step];
      const index = indexes[place + step];
      const distance = positions[index] - positions[at];
      if (other === file || userOf[index] !== userOf[at] || distance > WINDOW + NEAR * events) return;
      if (this.times[other] === 0) this.met.push(other);
      else if (this.lastUse[other] === at) continue;
      this.lastUse[other] = at;
      this.times[other]++;
      if (step === 1) this.direct[other]++;
      this.steps[other] += step;
      this.between[other] += distance - 1;
    }
  }
}
