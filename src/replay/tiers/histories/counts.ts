/** What is counted of references and moves. `lateSeconds` is what the `late` waits are over their limit by. */
export class Counts {
  references = 0;
  misses = 0;
  bytesReferenced = 0;
  bytesRecalled = 0;
  bytesWrittenBack = 0;
  waitSeconds = 0;
  late = 0;
  lateSeconds = 0;

  copy(): Counts {
    return new Counts().add(this, 1);
  }

  /** `sign` is -1 to take the part away. */
  add(part: Counts, sign: number): this {
    this.references = plus(this.references, sign * part.references);
    this.misses = plus(this.misses, sign * part.misses);
    this.bytesReferenced = plus(this.bytesReferenced, sign * part.bytesReferenced);
    this.bytesRecalled = plus(this.bytesRecalled, sign * part.bytesRecalled);
    this.bytesWrittenBack = plus(this.bytesWrittenBack, sign * part.bytesWrittenBack);
    this.waitSeconds = plus(this.waitSeconds, sign * part.waitSeconds);
    this.late = plus(this.late, sign * part.late);
    this.lateSeconds = plus(this.lateSeconds, sign * part.lateSeconds);
    return this;
  }
}

/** Taking away all that was added must leave exactly nothing, since a limit may be 0. */
function plus(total: number, part: number): number {
  return Math.abs(total + part) <= 1e-11 * total ? 0 : total + part;
}
