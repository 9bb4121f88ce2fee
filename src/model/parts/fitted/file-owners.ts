import { remainder, sum } from '../../../support/arrays.js';
import { mix32 } from '../../../support/random.js';
import { evenStride, uniformAt } from '../../groups/shuffle.js';
import type { ClassModel } from './class-model.js';
import type { Fitted } from './schema.js';
import { UserShares } from './user-shares.js';

/** What a class's key is varied by. The catalogue and the population use the numbers below it. */
const SESSIONS = 7;

/** Says who owns the file in each place, and which of its users there are when the last set of users is not whole. */
export class FileOwners {
  private readonly slots: number;
  private readonly stride: number;
  private readonly shares: UserShares;

  constructor(
    private readonly fitted: Fitted,
    private readonly users: number,
    private readonly classes: readonly ClassModel[],
    private readonly keyOf: (model: ClassModel, set: number) => number,
  ) {
    this.slots = sum(classes.map(({ files }) => files));
    this.stride = evenStride(this.slots);
    this.shares = new UserShares(fitted.users, fitted.users, fitted.owners);
  }

  /** The busiest files come first, so even steps deal them out fairly among the users. */
  ownerOf(slot: number, set: number): number {
    const dealt = remainder(slot * this.stride + (this.keyOf(this.classes[0], set) >>> 0), this.slots);
    return set * this.fitted.users + this.shares.at((dealt + 0.5) / this.slots);
  }

  /** A file is left out only if all of its users are. */
  isFilled(model: ClassModel, place: number, set: number, owner: number): boolean {
    if (owner < this.users || model.isCommon) return true;
    const sessionKey = this.sessionKeyOf(model, place, set);
    for (let visitor = model.visitorsOf(place); visitor > 0; visitor--)
      if (this.hasVisitor(visitor, sessionKey, set)) return true;
    return false;
  }

  /** The key of the draws that say which of a file's visitors are among the users. */
  sessionKeyOf(model: ClassModel, place: number, set: number): number {
    return mix32(mix32(this.keyOf(model, set) + SESSIONS) + place);
  }

  /** The last set may lack some of its users, and then lacks the same share of each file's visitors. */
  hasVisitor(visitor: number, sessionKey: number, set: number): boolean {
    const inSet = this.fitted.users;
    return uniformAt(visitor, sessionKey) * inSet < this.users - set * inSet;
  }

  /** The owner, or a user who stands in for one that is left out. */
  keeperOf(owner: number): number {
    const count = this.users;
    const firstUser = owner - (owner % this.fitted.users);
    return owner < count ? owner : firstUser + (owner % (count - firstUser));
  }
}
