// Files that are used together are recalled together, mostly from one volume. A sample keeps few of them, but the pairs
// that it does keep show how closely recalls cluster, at each scale of time down to their order within a moment.
import { groupedBy, ratio, sum } from '../../support/arrays.js';
import type { RandomStream } from '../../support/random.js';

/** Each window of time is so many times as wide as the next. */
const STEP = 4;
/** Recalls of one moment are taken to be this many seconds apart, so that their order has a scale too. */
const TIE = 1e-4;
/** An excess of neighbours counts if it is this many standard errors, since there are many windows to find one in. */
const SIGNIFICANT = 3;
/** In a very small sample a lone pair is more likely one of many small clusters than one as large as its weight. */
const MOST_UNSHOWN = 1000;

interface Recall {
  time: number;
  file: number;
  volume: number;
  bytes: number;
  weight: number;
}

/** The others within a window of each recall: how many the sample has, and how many those stand for. */
interface Neighbours {
  count: Float64Array;
  weight: Float64Array;
}

/** How the recalls that a sampled one stands for lie around it. */
export class Clusters {
  /** The recalls' times, with ties broken. */
  readonly times: Float64Array;
  /** Seconds to either side, from the widest down. */
  private readonly windows: number[] = [];
  /** For each window but the widest, and each recall: how many of those it stands for come together within it. */
  private readonly sizes: Float32Array[] = [];
  /** The weights and times of the recalls without twins, and the place among those of each recall or its twin. */
  private readonly weights: Float64Array;
  private readonly ownTimes: Float64Array;
  private readonly places: Int32Array;

  /** The recalls are in the order of time. With `atMost`, the clusters are as many and as small as the sample allows. */
  constructor(
    all: readonly Recall[],
    widest: number,
    private readonly atMost = false,
  ) {
    const recalls: Recall[] = [];
    // A sample keeps the twins that growth gives a file with it, so they show no cluster. Whole seconds cannot tell twins.
    const isTwin = (one: Recall, other?: Recall) =>
      one.time === other?.time && one.bytes === other.bytes && !Number.isInteger(one.time);
    this.places = Int32Array.from(
      all,
      (recall, at) => (isTwin(recall, all[at - 1]) ? recalls.length : recalls.push(recall)) - 1,
    );
    const times = new Float64Array(recalls.length);
    for (const [at, { time }] of recalls.entries()) times[at] = at > 0 ? Math.max(time, times[at - 1] + TIE) : time;
    this.ownTimes = times;
    this.weights = new Float64Array(recalls.map(({ weight }) => weight));
    this.times = Float64Array.from(this.places, (place) => times[place]);
    const sharing = (places: readonly number[], field: 'volume' | 'file') =>
      groupedBy(places, (at) => recalls[at][field]).filter(({ length }) => length > 1);
    const ofVolumes = sharing([...recalls.keys()], 'volume');
    // A file's own further recalls are no other file's, and are as many in the sample as in the whole.
    const ofFiles = ofVolumes.flatMap((own) => sharing(own, 'file'));
    let outer: Neighbours | undefined;
    for (let window = widest; window > TIE; window /= STEP) {
      const inner = { count: new Float64Array(recalls.length), weight: new Float64Array(recalls.length) };
      for (const group of ofVolumes) this.addNeighbours(group, window, inner, 1);
      for (const group of ofFiles) this.addNeighbours(group, window, inner, -1);
      this.windows.push(window);
      if (outer) this.sizes.push(this.sizesBetween(inner, outer));
      outer = inner;
    }
    // What comes together in a narrow window does so in a wider one, though more chance neighbours may hide it there.
    for (let level = this.sizes.length - 2; level >= 0; level--)
      this.sizes[level] = this.sizes[level].map((size, at) => Math.max(size, this.sizes[level + 1][at]));
  }

  /** How many of the recalls that this one stands for make one cluster: from 1 to its weight. */
  sizeOf(at: number): number {
    return this.sizes[0][this.places[at]];
  }

  /** Calls `add` with the time of each recall in one such cluster, in seconds from its centre. */
  spread(at: number, random: RandomStream, add: (offset: number) => void): void {
    const { sizes, windows } = this;
    const whole = (amount: number) => (Number.isInteger(amount) ? amount : Math.floor(amount + random.next()));
    const place = (count: number, level: number, centre: number) => {
      if (count === 1) return add(centre);
      for (let left = count; left > 0; ) {
        const part = Math.min(left, level < sizes.length ? whole(sizes[level][this.places[at]]) : 1);
        place(part, level + 1, left === count ? centre : centre + (2 * random.next() - 1) * windows[level]);
        left -= part;
      }
    };
    place(whole(this.sizeOf(at)), 1, 0);
  }

  private addNeighbours(group: readonly number[], window: number, into: Neighbours, sign: number): void {
    const { ownTimes: times, weights } = this;
    let from = 0;
    let to = 0;
    let weight = 0;
    for (let member = 0; member < group.length; member++) {
      const at = group[member];
      while (to < group.length && times[group[to]] <= times[at] + window) weight += weights[group[to++]];
      while (times[group[from]] < times[at] - window) weight -= weights[group[from++]];
      into.count[at] += sign * (to - from - 1);
      into.weight[at] += sign * (weight - weights[at]);
    }
  }

  /**
   * A cluster is the neighbours in the inner window beyond what the rest of the outer one would put there. A recall that
   * has too few to show its own takes the mean of all such. One that has none also stands for the clusters of which the
   * sample has nothing, and those are counted from how many recalls have just one, as Chao (1984) counts unseen species.
   */
  private sizesBetween(inner: Neighbours, outer: Neighbours): Float32Array {
    const { weights } = this;
    const sizes = new Float32Array(weights.length).fill(1);
    const excess = (within: number, around: number) => (STEP * within - around) / (STEP - 1);
    // By chance each neighbour adds this much to the variance of an excess.
    const isClear = (more: number, of: number) => more > SIGNIFICANT * Math.sqrt(of / (STEP - 1));
    const showsOwn = (at: number) => isClear(excess(inner.count[at], outer.count[at]), outer.count[at]);
    // Each pair has been counted from both ends.
    const [innerPairs, outerPairs] = [sum(inner.count) / 2, sum(outer.count) / 2];
    if (!isClear(excess(innerPairs, outerPairs), outerPairs)) return sizes;
    // Sums by weight: over the recalls with no neighbour, with one, and with too few to show their own cluster.
    const all = { alone: 0, chance: 0, paired: 0, unshown: 0, unshownExcess: 0, clusters: 0 };
    for (let at = 0; at < weights.length; at++) {
      const weight = weights[at];
      const count = inner.count[at];
      all.clusters += weight / (1 + count);
      if (count === 1) all.paired += weight;
      if (count === 0) {
        all.alone += weight;
        all.chance -= weight * excess(count, outer.count[at]);
      } else if (!showsOwn(at)) {
        all.unshown += weight;
        all.unshownExcess += weight * excess(inner.weight[at], outer.weight[at]);
      }
    }
    const usual = Math.min(ratio(all.unshownExcess, all.unshown), MOST_UNSHOWN);
    const unseen = Math.max(0, ratio(all.paired, all.alone) - ratio(all.chance, all.alone));
    // Chao's count is the least: a few large clusters give a thin sample all its pairs, however many recalls come alone.
    // At the most, the clusters go on rising as the power of the sample's size at which they rise in it.
    const power = ratio(all.alone, all.clusters);
    const sizeOfLone = (weight: number) => {
      const largest = (weight * (1 + unseen * (weight - 1))) / (weight + unseen * (weight - 1));
      return this.atMost && weight > 1 ? Math.min(largest, weight / (1 + (weight ** power - 1) / power)) : largest;
    };
    for (let at = 0; at < weights.length; at++) {
      const others = showsOwn(at) ? excess(inner.weight[at], outer.weight[at]) : usual;
      sizes[at] = inner.count[at] === 0 ? sizeOfLone(weights[at]) : Math.max(1, Math.min(weights[at], 1 + others));
    }
    return sizes;
  }
}
