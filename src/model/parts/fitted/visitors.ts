import { remainder } from '../../../support/arrays.js';
import { RandomStream } from '../../../support/random.js';
import { evenStride } from '../../groups/shuffle.js';
import type { Site } from '../../site.js';
import type { ClassModel } from './class-model.js';
import type { Fitted } from './schema.js';
import { UserShares } from './user-shares.js';

/** Deals a period's visits out among the users, so that even one with a single visit gets it. */
export class Visitors {
  private readonly shares: UserShares;
  /** The last set may lack some of its users. */
  private readonly lastShares: UserShares;
  /** The visits of the classes before each. */
  private readonly before: number[] = [];
  private readonly visits: number = 0;
  private readonly stride: number;
  private readonly first: number;

  constructor(
    private readonly fitted: Fitted,
    private readonly site: Site,
    private readonly classes: readonly ClassModel[],
  ) {
    const { users, activity, owners } = fitted;
    this.shares = new UserShares(users, users, activity, owners);
    this.lastShares = new UserShares(users, site.profile.users.count % users || users, activity, owners);
    for (const model of classes) {
      this.before.push(this.visits);
      this.visits += model.allVisits();
    }
    this.stride = evenStride(this.visits || 1);
    this.first = RandomStream.named(site.seed, 'fitted visits').below(this.visits);
  }

  /** Who causes a class's `count`th event that is no file's first: the `user` who has the file, or one on a visit. */
  userOf(classIndex: number, count: number, user: number): number {
    const model = this.classes[classIndex];
    const visit = model.visitsIn(count - 1);
    return model.visitsIn(count) === visit ? user : this.visitorOf(classIndex, visit, user);
  }

  /** Who makes a class's `visit`th visit, from 0: a user of the same set as the file's owner. */
  visitorOf(classIndex: number, visit: number, owner: number): number {
    const { users } = this.fitted;
    const firstUser = owner - (owner % users);
    const dealt = remainder((this.before[classIndex] + visit) * this.stride + this.first, this.visits);
    const shares = firstUser + users < this.site.profile.users.count ? this.shares : this.lastShares;
    return firstUser + shares.at((dealt + 0.5) / this.visits);
  }
}
