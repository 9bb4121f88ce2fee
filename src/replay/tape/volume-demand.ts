import { firstAbove, groupedBy, ratio, sum } from '../../support/arrays.js';
import type { RandomStream } from '../../support/random.js';

interface Recall {
  file: number;
  volume: number;
  weight: number;
}

/** A volume of which the sample has no file. */
export const UNSEEN = -1;

/**
 * Which volumes the copies of a sample's recalls ask for. One day's few recalls crowd onto some volumes by chance, and
 * copies that followed them would share mounts that the whole site does not. So only some of the copies follow the day,
 * and the rest any day: as many as make two copies share a volume as often as two of the day's files do.
 */
export class VolumeDemand {
  private readonly shares: Map<number, number>;
  private readonly crowding: number;
  private readonly anyDay: (random: RandomStream) => number;
  /** The volumes that only one file shows. Unseen ones are in as much demand as these (Good 1953). */
  private readonly lone: Set<number>;

  constructor(all: readonly Recall[], expectsUnseen: boolean) {
    this.shares = sharesOf(all, volumeOf);
    this.crowding = overlap(this.shares, this.shares);
    this.anyDay = drawingFrom(this.shares);
    const lone = groupedBy(all, volumeOf).filter((own) => own.every(({ file }) => file === own[0].file));
    this.lone = new Set(expectsUnseen ? lone.map(([{ volume }]) => volume) : []);
  }

  /** Draws volumes, or `UNSEEN`, for the day that has these recalls. */
  on(day: readonly Recall[], random: RandomStream): () => number {
    const shares = sharesOf(day, volumeOf);
    const following = this.shareFollowing(day, shares);
    const thisDay = drawingFrom(shares);
    return () => {
      const volume = (random.next() < following ? thisDay : this.anyDay)(random);
      return this.lone.has(volume) ? UNSEEN : volume;
    };
  }

  private shareFollowing(day: readonly Recall[], shares: Map<number, number>): number {
    const drawn = overlap(shares, shares);
    const ofFiles = sharesOf(day, ({ file, volume }) => `${file} ${volume}`);
    const sameFile = overlap(ofFiles, ofFiles);
    const real = ratio(drawn - sameFile, 1 - sameFile);
    if (real <= this.crowding) return 0;
    // The copies' crowding is a parabola in the share that follow, which rises from `crowding` to `drawn`.
    const half = overlap(shares, this.shares) - this.crowding;
    const curve = drawn - this.crowding - 2 * half;
    return curve > 0 ? (Math.sqrt(half * half + curve * (real - this.crowding)) - half) / curve : 0;
  }
}

const volumeOf = ({ volume }: Recall) => volume;

/** By weight, since a sample has more than their share of the large and the busy files. */
function sharesOf<Key>(recalls: readonly Recall[], keyOf: (recall: Recall) => Key): Map<Key, number> {
  const total = sum(recalls.map(({ weight }) => weight));
  const shares = new Map<Key, number>();
  for (const recall of recalls) {
    const key = keyOf(recall);
    shares.set(key, (shares.get(key) ?? 0) + recall.weight / total);
  }
  return shares;
}

function drawingFrom(shares: Map<number, number>): (random: RandomStream) => number {
  const volumes = [...shares.keys()];
  let total = 0;
  const upTo = [...shares.values()].map((share) => (total += share));
  return (random) => volumes[Math.min(volumes.length - 1, firstAbove(upTo, random.next()))];
}

/** The chance that a draw from each gives the same. */
function overlap<Key>(one: Map<Key, number>, other: Map<Key, number>): number {
  return sum([...one].map(([key, share]) => share * (other.get(key) ?? 0)));
}
