import { grown } from '../../support/arrays.js';
import { RandomStream } from '../../support/random.js';
import { shuffled } from '../groups/shuffle.js';
import type { Strata } from '../strata.js';
import type { FolderRuns } from '../tree/folder-runs.js';

/** Sizes are dealt among so many folders at a time, or among so many files if that is fewer. */
const [FOLDERS, MOST_FILES] = [64, 2 ** 20];

/**
 * Deals a user's starting sizes so that a folder gets neighbouring ones. They are the same sizes as without folders, so
 * the total and the median do not come to depend on a few large folders.
 */
export class SizeDealer {
  private user = 0;
  /** The user's files are the class's from `first` up to `end`, and `ranks` holds those from `from` up to `to`. */
  private first = 0;
  private end = 0;
  private from = 0;
  private to = 0;
  private ranks = new Float64Array(0);
  private ascending = new Float64Array(0);
  private loose = new Int32Array(0);
  private readonly random = new RandomStream();

  /** A file takes one of its folder's sizes with the chance `follows`. */
  constructor(
    private readonly strata: Strata,
    private readonly folders: FolderRuns,
    private readonly follows: number,
    private readonly root: RandomStream,
  ) {}

  beginUser(user: number, first: number, count: number): void {
    this.user = user;
    this.first = first;
    this.end = first + count;
    this.to = first;
  }

  /** They must be asked for in order. */
  rankOf(index: number): number {
    if (index === this.to) this.deal();
    return this.ranks[index - this.from];
  }

  private deal(): void {
    const { folders, user, random } = this;
    const from = this.to;
    const serial = from - this.first;
    const folder = folders.runOf(user, serial);
    const count = Math.min(folders.startOf(user, folder + FOLDERS) - serial, this.end - from, MOST_FILES);
    const dealt = folders.runOf(user, serial + count - 1) - folder + 1;
    this.from = from;
    this.to = from + count;
    this.ranks = grown(this.ranks, count);
    this.ascending = grown(this.ascending, count);
    this.strata.sortInto(this.ascending, from, count);
    random.branchFrom(this.root, user, serial);
    for (let turn = 0, taken = 0; turn < dealt; turn++) {
      const next = folder + shuffled(turn, dealt, random.key);
      const end = Math.min(folders.startOf(user, next + 1) - serial, count);
      for (let place = Math.max(folders.startOf(user, next) - serial, 0); place < end; place++)
        this.ranks[place] = this.ascending[taken++];
    }
    this.loosen(count);
  }

  /** The files that do not follow their folder shuffle their sizes among them. */
  private loosen(count: number): void {
    this.loose = grown(this.loose, count);
    const { ranks, loose, random, follows } = this;
    for (let place = 0, found = 0; place < count; place++) {
      const u = random.next();
      if (u < follows) continue;
      loose[found++] = place;
      const other = loose[Math.floor(((u - follows) / (1 - follows)) * found)];
      const rank = ranks[place];
      ranks[place] = ranks[other];
      ranks[other] = rank;
    }
  }
}
