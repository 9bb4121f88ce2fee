import { grown } from '../../support/arrays.js';
import { warm } from '../../support/warm.js';

const FIELDS = 4;
const [SLOPE, ORIGIN, BASE, RANK] = [0, 1, 2, 3];

/** Measures that are lines in time, `base + slope × (time − origin)`, in numbered seats. A free seat's measure is NaN. */
export class Lines {
  private fields = new Float64Array(FIELDS);

  reserve(seats: number): void {
    this.fields = grown(this.fields, seats * FIELDS);
  }

  warm(seats: Int32Array, count: number): void {
    warm(this.fields, seats, 0, count, FIELDS);
  }

  set(seat: number, slope: number, origin: number, base: number, rank: number): void {
    const { fields } = this;
    fields[seat * FIELDS + SLOPE] = slope;
    fields[seat * FIELDS + ORIGIN] = origin;
    fields[seat * FIELDS + BASE] = base;
    fields[seat * FIELDS + RANK] = rank;
  }

  free(seat: number): void {
    this.fields[seat * FIELDS + BASE] = Number.NaN;
  }

  slopeOf(seat: number): number {
    return this.fields[Math.imul(seat, FIELDS) | SLOPE];
  }

  measureAt(seat: number, time: number): number {
    const { fields } = this;
    const at = Math.imul(seat, FIELDS);
    return fields[at | BASE] + fields[at | SLOPE] * (time - fields[at | ORIGIN]);
  }

  /** Rounding keeps a line monotonic, so this bounds it exactly. With the times swapped it gives the least. */
  greatestBetween(seat: number, from: number, to: number): number {
    return this.measureAt(seat, this.slopeOf(seat) < 0 ? from : to);
  }

  /** Of two equal lines the steeper leads, and then the one of lower rank. */
  winsTie(seat: number, other: number): boolean {
    const steeper = Math.abs(this.slopeOf(seat)) - Math.abs(this.slopeOf(other));
    return steeper === 0 ? this.fields[seat * FIELDS + RANK] < this.fields[other * FIELDS + RANK] : steeper > 0;
  }
}
