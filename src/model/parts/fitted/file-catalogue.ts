import { firstAbove, sum } from '../../../support/arrays.js';
import { power, RandomStream } from '../../../support/random.js';
import type { Site } from '../../site.js';
import { FittedFolders } from '../../tree/fitted-folders.js';
import { ClassModel } from './class-model.js';
import { FileOwners } from './file-owners.js';
import { QuantileTable } from './quantile-table.js';
import { SampledPlaces } from './sampled-places.js';
import { scaleOfFit } from './scale.js';
import type { Fitted } from './schema.js';
import { Sharing } from './sharing.js';
import { FileColumns, UnreadFiles } from './unread-files.js';

/** What a class's key is varied by, for orders that must be unrelated. */
const [SIZE, RENEWAL] = [1, 2];

/**
 * Says which file fills each place in a class. The fitted users are one set, and further users are further sets, with
 * places of their own. One pass through the load is a period; in later periods files stay, or others take their places.
 */
export class FileCatalogue {
  readonly classes: ClassModel[] = [];
  readonly sharing: Sharing;
  readonly owners: FileOwners;
  /** The file that `find` found last. A borrowed file is created and deleted in another place, and only used here. */
  readonly file = { name: 0.5, size: 0.5, sizeRank: 0.5, owner: 0, isBorrowed: false };
  private readonly slots: number = 0;
  private readonly firstSlots: number[];
  private readonly root: RandomStream;
  private readonly newFiles: number[] = [];
  private readonly nameSpace: number;
  private readonly hasLaterPeriods: boolean;
  private readonly hasRuns: boolean;
  private readonly sampled: SampledPlaces | undefined;
  /** Files that a period leaves behind are the ones that the next period finds present and deletes. */
  private readonly left: ClassSequence;
  private readonly found: ClassSequence;
  /** By set of users, and at -1 for the files that nobody owns. */
  private readonly unread = new Map<number, UnreadFiles>();

  constructor(
    private readonly fitted: Fitted,
    private readonly site: Site,
  ) {
    const clocks = (fitted.clocks ?? []).map((table) => new QuantileTable(table));
    for (const spec of fitted.classes) {
      this.classes.push(
        new ClassModel(
          spec,
          this.slots,
          fitted.events,
          clocks[spec.sharedClock ?? -1],
          fitted.visits?.[spec.group ?? -1],
        ),
      );
      this.slots += spec.files;
    }
    this.hasRuns = fitted.classes.some(({ runs }) => runs);
    this.firstSlots = this.classes.map((model) => model.firstSlot);
    this.sharing = new Sharing(fitted, this.classes, site.seed);
    this.owners = new FileOwners(fitted, site.profile.users.count, this.classes, (model, set) =>
      this.keyOf(model, set),
    );
    this.root = RandomStream.named(site.seed, 'fitted');
    this.nameSpace = site.claimNames(new FittedFolders(site));
    this.hasLaterPeriods = scaleOfFit(site.profile).days > 1;
    this.sampled =
      site.sample &&
      new SampledPlaces(site.sample, site, this.slots, {
        keyOf: (model, set) => this.sharedKeyOf(model, set),
        bytesIn: (model, place, set) => this.measure(model, place, set) * (site.profile.sizeUnit ?? 1),
        isAligned: (model) => this.sharing.isAligned(model),
      });
    this.left = new ClassSequence(this.classes.filter((model) => model.isCreated && !model.isDeleted));
    this.found = new ClassSequence(this.classes.filter((model) => model.isPresent && model.isDeleted));
  }

  /** The key of a class's draws in one set of users: for one period, or for all. */
  keyOf(model: ClassModel, set: number, period = -1): number {
    return this.root.keyOfTwig(set, model.firstSlot, period);
  }

  /** As `keyOf`, for the draws that must be the same in all the sets which share a file. */
  sharedKeyOf(model: ClassModel, set: number, period = -1): number {
    return this.keyOf(model, this.sharing.isAligned(model) ? 0 : set, period);
  }

  /** The slot of a file that `find` has named. */
  slotOf(name: number): number {
    return this.site.serialOf(name) % this.slots;
  }

  classOf(slot: number): ClassModel {
    return this.classes[firstAbove(this.firstSlots, slot) - 1];
  }

  /** The first slot of the run that a slot is in. */
  leaderOf(slot: number): number {
    if (!this.hasRuns) return slot;
    const model = this.classOf(slot);
    return model.firstSlot + model.runs.leaderOf(slot - model.firstSlot);
  }

  /** Sets `file` to the one in a place, or returns false if the place is empty. */
  find(model: ClassModel, place: number, set: number, period: number): boolean {
    if (period > 0 && this.inherits(model)) return this.inherit(model, place, set, period);
    const { file } = this;
    const slot = model.firstSlot + place;
    const since = period === 0 ? 0 : this.lastRenewal(model, place, set, period);
    this.measure(model, place, set);
    const leader = model.runs.leaderOf(place);
    const firstSet = this.firstSetOf(model, place, set);
    const home = model.isCommon ? 0 : firstSet;
    const isLasting = model.isPresent && !model.isDeleted;
    const sets = Math.ceil(this.site.profile.users.count / this.fitted.users);
    const moves = !isLasting ? 0 : model.isCommon ? since * sets + firstSet : since;
    const standIn = moves > 0 ? this.standInFor(model, slot, home, moves) : slot;
    file.owner = this.owners.ownerOf(model.firstSlot + leader, set);
    file.isBorrowed = home !== set || standIn !== slot;
    const namer = file.isBorrowed ? this.owners.ownerOf(this.leaderOf(standIn), home) : file.owner;
    file.name = this.site.fileName(this.nameSpace, namer, (isLasting ? 0 : since) * this.slots + standIn);
    const mayMove = isLasting && (this.hasLaterPeriods || (model.isCommon && sets > 1));
    return this.isSampled(slot, home, mayMove) && this.owners.isFilled(model, leader, set, file.owner);
  }

  /** Whether, after the first period, the class's files are those that the period before left behind. */
  inherits(model: ClassModel): boolean {
    return model.isPresent && model.isDeleted;
  }

  /** The places of a class that a sample may have a file in. */
  sampledPlaces(model: ClassModel, set: number, period: number): Uint32Array {
    const places: number[] = [];
    const key = this.sharedKeyOf(model, set);
    const isHeir = period > 0 && this.inherits(model);
    for (let place = 0; place < model.files; place++) {
      const source = isHeir ? this.sourceOf(model, place) : undefined;
      if (isHeir ? source && this.sampled?.isPicked(...source, set) : this.sampled?.isPicked(model, place, set, key))
        places.push(place);
    }
    return Uint32Array.from(places);
  }

  /** A file and the unread ones that stand in for it are sampled together, so that each has its whole history. */
  private isSampled(slot: number, home: number, mayMove: boolean): boolean {
    if (!this.sampled) return true;
    const { name, size, sizeRank } = this.file;
    const head = mayMove ? this.unreadFilesOf(home, this.classOf(slot).isCommon).headOf(slot) : slot;
    const model = this.classOf(head);
    const isKept = this.sampled.keeps(name, model, head - model.firstSlot, home);
    this.file.size = size;
    this.file.sizeRank = sizeRank;
    return isKept;
  }

  /** Further users share a run whole or not at all. The place's file must have been measured. */
  private firstSetOf(model: ClassModel, place: number, set: number): number {
    const { runs, files } = model;
    const rank = runs.count < files ? (runs.runOf(place) + 0.5) / files : this.file.sizeRank;
    return this.sharing.firstSetOf(model, rank, set);
  }

  private measure(model: ClassModel, place: number, set: number): number {
    const { file } = this;
    file.sizeRank = model.rankOf(place, this.sharedKeyOf(model, set) + SIZE, model.sizeLink);
    file.size = Math.round(model.size.at(file.sizeRank));
    return file.size;
  }

  /** The slot of the unread file that is read in place of another. It leaves that file's size in `file`. */
  private standInFor(model: ClassModel, slot: number, set: number, moves: number): number {
    const { sizeRank } = this.file;
    const standIn = this.unreadFilesOf(set, model.isCommon).standIn(slot, moves);
    const other = this.classOf(standIn);
    this.measure(other, standIn - other.firstSlot, set);
    this.file.sizeRank = sizeRank;
    return standIn;
  }

  private unreadFilesOf(set: number, areCommon: boolean): UnreadFiles {
    const known = this.unread.get(areCommon ? -1 : set);
    if (known) return known;
    const lasting = this.classes.filter((model) => model.isPresent && !model.isDeleted && model.isCommon === areCommon);
    const [read, unread] = [new FileColumns(), new FileColumns()];
    for (const model of lasting) {
      const unusedSeconds = (model.idle ?? model.age)?.at(0.5) ?? 0;
      const renewalKey = this.sharedKeyOf(model, set) + RENEWAL;
      for (let place = 0; place < model.files; place++) {
        const slot = model.firstSlot + place;
        const isRead = model.eventsOf(place) > 1;
        const movesOn = model.runRankOf(place, renewalKey) < model.renewed || (areCommon && model.unshared > 0);
        const size = this.measure(model, place, set);
        const isOwn = this.firstSetOf(model, place, set) === set;
        const leader = model.runs.leaderOf(place);
        const owner = this.owners.ownerOf(model.firstSlot + leader, set);
        if ((movesOn || !isRead) && isOwn && this.owners.isFilled(model, leader, set, owner))
          (isRead ? read : unread).add(slot, size, unusedSeconds);
      }
    }
    const files = new UnreadFiles(read, unread, this.root.key);
    this.unread.set(areCommon ? -1 : set, files);
    return files;
  }

  private inherit(model: ClassModel, place: number, set: number, period: number): boolean {
    const source = this.sourceOf(model, place);
    return source !== undefined && this.find(...source, set, period - 1);
  }

  /** The place whose file an heir's gets, if any. */
  private sourceOf(model: ClassModel, place: number): [model: ClassModel, place: number] | undefined {
    const { left, found } = this;
    const heir = found.starts[found.classes.indexOf(model)] + place;
    const from = Math.floor((heir * left.files) / found.files);
    if (Math.floor(((heir + 1) * left.files) / found.files) === from) return undefined;
    const index = firstAbove(left.starts, from) - 1;
    return [left.classes[index], from - left.starts[index]];
  }

  /** New files come ever more slowly, so a place is renewed in every period up to some last one. */
  private lastRenewal(model: ClassModel, place: number, set: number, period: number): number {
    if (model.isDeleted || (model.isCreated && this.found.files > 0)) return period;
    const rank = model.runRankOf(place, this.sharedKeyOf(model, set) + RENEWAL);
    let [renewed, kept] = [0, period + 1];
    while (kept - renewed > 1) {
      const middle = Math.floor((renewed + kept) / 2);
      if (rank * this.newFilesIn(1) < model.renewed * this.newFilesIn(middle)) renewed = middle;
      else kept = middle;
    }
    return renewed;
  }

  private newFilesIn(period: number): number {
    const { growth } = this.fitted;
    this.newFiles[period] ??= power(period + 1, growth) - power(period, growth);
    return this.newFiles[period];
  }
}

/** The files of some classes, numbered through. */
class ClassSequence {
  readonly starts: number[];
  readonly files: number;

  constructor(readonly classes: ClassModel[]) {
    const files = classes.map((model) => model.files);
    this.starts = files.map((_, index) => sum(files.slice(0, index)));
    this.files = sum(files);
  }
}
