import { power, RandomStream } from '../../support/random.js';
import { Followers } from '../groups/followers.js';
import { withVisitDefaults } from '../groups/visit-schema.js';
import type { Site } from '../site.js';
import { type FolderRuns, fileRunsOf } from '../tree/folder-runs.js';
import { type FolderNaming, folderId } from '../tree/naming.js';
import { alikeOf } from '../tree/schema.js';
import { ClassDraws, MOST_DRAWS } from './class-draws.js';
import { SizeDealer } from './class-size-dealer.js';
import type { FileClassModel } from './file-class-model.js';

/** The families of streams that branch from a folder's. */
const [SIZE, LIFE, USE, TRIAL, VISITS, COPY] = [1, 2, 3, 4, 5, 6];
/** A folder of new files has sizes from one of so many equally likely bands. */
const BANDS = 16;

/**
 * Draws the files of a class that lie in folders. For each of size, age and use, a file either follows its folder, and
 * takes the folder's random numbers, or takes its own. Either way it has the laws of its class. Two files both follow
 * with the chance that `tree.alike` gives, which is then their correlation.
 */
export class FolderDraws extends ClassDraws implements FolderNaming {
  readonly followers: Followers;
  private readonly folders: FolderRuns;
  private readonly sizes: SizeDealer;
  private readonly follows: { size: number; age: number; use: number };
  private readonly share: number;
  /** How many folders of the real site each of a smaller site's stands for. */
  private readonly copies: number;
  private readonly root: RandomStream;
  private readonly folder = new RandomStream();
  private readonly lives = new RandomStream();
  private readonly uses = new RandomStream();
  private readonly trial = new RandomStream();
  /** Where the file in hand is, and whether it is read in its folder's visits. */
  private member = 0;
  private members = 1;
  private copy = 0;
  private isVisited = false;
  /** Its folder's rate of visits, the chance that one reads it, and the stream that decides whether one did. */
  private readonly visited = { rate: 0.5, chance: 0.5, level: 0, picks: this.random };
  private startingFiles = 0;
  /** The draw of a folder that was found to meet `startingIdle`. */
  private readonly accepted = { folder: -1, copy: 0, size: 0.5, draw: 0 };
  private readonly sizeMatters: boolean;

  constructor(name: string, model: FileClassModel, site: Site) {
    super(name, model, site);
    const { tree } = site.profile;
    const { size, age, use } = { ...alikeOf(tree), ...model.spec.alike };
    const visits = withVisitDefaults(model.spec.visits);
    this.follows = { size: Math.sqrt(size), age: Math.sqrt(age), use: Math.sqrt(use) };
    this.share = visits.share;
    this.copies = 1 / (site.sample?.share ?? 1);
    this.sizeMatters = Boolean(model.spec.rateSizeExponent || model.spec.lifetimeSizeExponent);
    this.root = RandomStream.named(site.seed, `folders ${name}`);
    this.folders = fileRunsOf(tree, site.seed, `class ${name}`);
    this.followers = new Followers(visits, this.visits, site.clock);
    const dealing = RandomStream.named(site.seed, `folder sizes ${name}`);
    this.sizes = new SizeDealer(this.startingSizes, this.folders, this.follows.size, dealing);
  }

  folderOf(user: number, serial: number): number {
    return folderId(user, this.folders.runOf(user, serial));
  }

  /** New files begin a new folder, since they have other laws than those that have lived to the start. */
  override beginUser(user: number, first: number, count: number): number {
    this.sizes.beginUser(user, first, count);
    this.startingFiles = count;
    return count === 0 ? 0 : this.folders.startOf(user, this.folders.runOf(user, count - 1) + 1);
  }

  override startingSizeRank(index: number): number {
    return this.sizes.rankOf(index);
  }

  override drawStarting(user: number, serial: number, size: number): void {
    const { random, follows, folder } = this;
    const id = this.enter(user, serial, this.startingFiles);
    const [sharesAge, sharesUse] = [random.next() < follows.age, random.next() < follows.use];
    const draw = sharesAge || sharesUse ? this.acceptedDraw(id, size) : 0;
    this.isVisited = sharesUse;
    this.visited.picks = random;
    for (let draws = 0; draws < MOST_DRAWS; draws++) {
      const lives = sharesAge ? this.lives.branchFrom(folder, draw, LIFE) : random;
      if (this.drawPast(size, lives, sharesUse ? this.usesOf(draw, size) : random)) break;
    }
    this.limitSeen();
  }

  override newSizeRank(user: number, serial: number): number {
    const { random } = this;
    this.enter(user, serial, Number.POSITIVE_INFINITY);
    if (random.next() >= this.follows.size) return random.next();
    return (this.trial.branchFrom(this.folder, 0, SIZE).below(BANDS) + random.next()) / BANDS;
  }

  override drawNew(size: number): void {
    const { random, follows, model, file } = this;
    const lives = random.next() < follows.age ? this.lives.branchFrom(this.folder, 0, LIFE) : random;
    this.isVisited = random.next() < follows.use;
    file.left = model.newLifetime(size, lives.next());
    file.rate = model.drawRate(size, this.isVisited ? this.usesOf(0, size) : random);
  }

  /** Has the file in hand, which has its `slot` from `time` on, read in its folder's visits if it follows them. */
  join(slot: number, time: number): void {
    const { followers, visited, file } = this;
    if (!this.isVisited || file.rate === 0) {
      followers.leave(slot);
      return;
    }
    followers.join(slot, this.member, this.members, visited.chance);
    const stream = this.uses.branchFrom(this.folder, visited.level, VISITS);
    if (time === 0) followers.follow(slot, stream, visited.rate, 0);
    else followers.followLate(slot, stream, visited.rate, time);
  }

  protected override idleAtStart(uses: RandomStream): number {
    if (!this.isVisited) return super.idleAtStart(uses);
    const { rate, chance, picks } = this.visited;
    return this.visits.idleAtStart(rate, this.file.age, uses, chance, picks);
  }

  private enter(user: number, serial: number, end: number): number {
    const { folders } = this;
    const index = folders.runOf(user, serial);
    const first = folders.startOf(user, index);
    this.member = serial - first;
    this.members = Math.min(folders.startOf(user, index + 1), end) - first;
    this.folder.branchFrom(this.root, user, index);
    // Two files of a sample then meet in a folder as seldom as in one of the real site, or bursts would seem too large.
    this.copy = this.copies > 1 ? this.random.below(this.copies) : 0;
    if (this.copy > 0) this.folder.branchFrom(this.folder, this.copy, COPY);
    return folderId(user, index);
  }

  /**
   * The folder's stream of use, and its visits as a file of this size sees them. Where the rate depends on the size, the
   * files whose rates are within one doubling share visits, at the highest of those rates, and each sits some out.
   */
  private usesOf(draw: number, size: number): RandomStream {
    const { model, visited, uses, share } = this;
    const factor = power(size, model.spec.rateSizeExponent ?? 0);
    visited.level = Math.ceil(Math.log(factor) / Math.LN2);
    const highest = power(2, visited.level);
    visited.rate = (model.drawRate(1, uses.branchFrom(this.folder, draw, USE)) * highest) / share;
    visited.chance = (share * factor) / highest;
    return uses.branchFrom(this.folder, draw, USE);
  }

  /**
   * A folder is drawn again until a file that follows it in all would meet `startingIdle`. Its files then draw only
   * what is their own again, which leaves each with just the law that it would have had alone.
   */
  private acceptedDraw(id: number, size: number): number {
    const { accepted, folder } = this;
    if (!this.model.spec.startingIdle) return 0;
    if (accepted.folder === id && accepted.copy === this.copy && (accepted.size === size || !this.sizeMatters))
      return accepted.draw;
    this.isVisited = true;
    this.visited.picks = this.trial.branchFrom(folder, 0, TRIAL);
    let draw = 0;
    while (
      draw < MOST_DRAWS &&
      !this.drawPast(size, this.lives.branchFrom(folder, draw, LIFE), this.usesOf(draw, size))
    )
      draw++;
    accepted.folder = id;
    accepted.copy = this.copy;
    accepted.size = size;
    accepted.draw = draw;
    return draw;
  }
}
