import { TRAITS, traitScale } from '../../model/parts/listed/likeness-order.js';
import type { Alike } from '../../model/tree/schema.js';
import { ratio, sum } from '../../support/arrays.js';

/** The sums of one folder's files, or of all: of each trait and its square. */
export class TraitSums {
  files = 0;
  /** How many of the later files have the first one's owner. */
  sameOwner = 0;
  private owner = 0;
  private readonly sums = [0, 0, 0, 0, 0, 0];

  /** `traits` are in the order of `TRAITS`, on their scale. */
  add(traits: Float64Array, owner: number): void {
    if (this.files++ === 0) this.owner = owner;
    else this.sameOwner += Number(owner === this.owner);
    for (let trait = 0; trait < traits.length; trait++) {
      this.sums[2 * trait] += traits[trait];
      this.sums[2 * trait + 1] += traits[trait] * traits[trait];
    }
  }

  varianceOf(trait: number): number {
    return Math.max(0, this.sums[2 * trait + 1] - this.sums[2 * trait] ** 2 / this.files) / (this.files - 1);
  }
}

/** Measures what the files of a folder have in common, as 1 less their variance over that of all files. */
export class LikenessTally {
  private readonly all = new TraitSums();
  private readonly traits = new Float64Array(TRAITS.length);
  private readonly owned = new Map<number, number>();

  /** `folder` is left out for a file whose folder is not followed. */
  add(idleDays: number, ageDays: number, size: number, owner: number, folder?: TraitSums): void {
    const { traits } = this;
    traits[0] = traitScale(idleDays);
    traits[1] = traitScale(ageDays);
    traits[2] = traitScale(size);
    this.all.add(traits, owner);
    folder?.add(traits, owner);
    this.owned.set(owner, (this.owned.get(owner) ?? 0) + 1);
  }

  /** Each folder comes with the number of files that it speaks for. */
  alike(folders: readonly [sums: TraitSums, files: number][]): Partial<Alike> {
    const shared = folders.filter(([{ files }]) => files > 1);
    if (shared.length === 0) return {};
    const meanOf = (figure: (sums: TraitSums) => number) =>
      sum(shared.map(([sums, files]) => files * figure(sums))) / sum(shared.map(([, files]) => files));
    const likeness = (within: number, overall: number) => Number(Math.max(0, 1 - ratio(within, overall)).toFixed(2));
    const otherOwner = 1 - sum([...this.owned.values()].map((files) => (files / this.all.files) ** 2));
    const traits = TRAITS.map((trait, at) => {
      const [within, overall] = [meanOf((sums) => sums.varianceOf(at)), this.all.varianceOf(at)];
      return [trait, overall > 1e-9 ? likeness(within, overall) : 0];
    });
    const otherOwnerWithin = meanOf(({ sameOwner, files }) => 1 - sameOwner / (files - 1));
    return { owner: likeness(otherOwnerWithin, otherOwner), ...Object.fromEntries(traits) };
  }
}
