import { firstAbove } from '../../../support/arrays.js';
import { cumulativeShares } from '../../distributions/counts.js';
import { QuantileTable } from './quantile-table.js';
import { evenStride } from './shuffle.js';

/** Divides the numbers from 0 to 1 among users. Busy and quiet users alternate, so the first few are a fair sample. */
export class UserShares {
  private readonly ends: Float64Array;

  /** A user weighs the value in the table `weights`, less that at the same rank in the table `less`. */
  constructor(users: number, weights: readonly number[], less?: readonly number[]) {
    const [table, lessTable] = [new QuantileTable(weights), new QuantileTable(less)];
    const stride = evenStride(users);
    const weightOf = (user: number) => {
      const rank = (((user * stride) % users) + 0.5) / users;
      // The least weight keeps a table of zeros usable.
      return Math.max(1e-9, table.at(rank) - lessTable.at(rank));
    };
    this.ends = cumulativeShares(new Float64Array(users).map((_, user) => weightOf(user)));
  }

  /** The user at `share` of the first `users` users' weight. */
  at(share: number, users = this.ends.length): number {
    return firstAbove(this.ends, share * this.ends[users - 1]);
  }
}
