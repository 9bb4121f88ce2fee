import { grown } from '../../support/arrays.js';
import type { Access, EventPolicy } from '../policy.js';
import { FileHeap } from '../structures/file-heap.js';
import { notOnDisk } from './engine.js';

const OFF_DISK = 0;
const WITH_POLICY = 1;
/** Chosen by the policy, but its residency has not ended. */
const WAITING = 2;
const FREE_TO_GO = 3;

/**
 * Gives any policy a minimum residency (Johnson 1995). A file that the policy chooses too early is passed over, and
 * goes first once its time is up. If it is used before it goes, the policy gets it back as if it had been recalled.
 */
export class Residency implements EventPolicy {
  private state = new Uint8Array(0);
  /** When each file's residency ends, and its turn among the chosen files, side by side. */
  private terms = new Float64Array(0);
  private readonly waiting = new FileHeap();
  private readonly freeToGo = new FileHeap();
  private withPolicy = 0;
  private turns = 0;

  constructor(
    private readonly policy: EventPolicy,
    private readonly seconds: number,
  ) {}

  reserve(files: number): void {
    this.state = grown(this.state, files);
    this.terms = grown(this.terms, files * 2);
    this.waiting.reserve(files);
    this.freeToGo.reserve(files);
    this.policy.reserve?.(files);
  }

  /** Starts the file's residency. A file present at the start is never told of, and so has served its own. */
  arrive(file: number, time: number): void {
    this.terms[file * 2] = time + this.seconds;
  }

  protects(file: number, time: number): boolean {
    return time < this.terms[file * 2];
  }

  /** Whether some file may migrate now. If so, `evict` gives it. */
  canEvict(access: Access): boolean {
    const { waiting, freeToGo } = this;
    for (;;) {
      while (waiting.length > 0 && waiting.leastKey <= access.time) {
        const file = waiting.pop();
        this.state[file] = FREE_TO_GO;
        freeToGo.add(file, this.terms[file * 2 + 1]);
      }
      if (freeToGo.length > 0 || this.withPolicy === 0) return freeToGo.length > 0;
      const file = this.policy.evict(access);
      if (this.state[file] !== WITH_POLICY) throw notOnDisk(file, access);
      this.withPolicy--;
      this.state[file] = WAITING;
      this.terms[file * 2 + 1] = this.turns++;
      waiting.add(file, this.terms[file * 2]);
    }
  }

  /** When every file is within its residency, the one nearest the end of it must go. */
  nextVictim(access: Access): number {
    return (this.canEvict(access) ? this.freeToGo : this.waiting).leastFile;
  }

  evict(access: Access): number {
    const file = this.nextVictim(access);
    this.remove(file);
    return file;
  }

  admits(file: number, access: Access, needsRoom: boolean): boolean {
    return this.policy.admits?.(file, access, needsRoom) ?? true;
  }

  begin(file: number, access: Access): void {
    this.terms[file * 2] = Number.NEGATIVE_INFINITY;
    this.policy.begin?.(file, access);
  }

  insert(file: number, access: Access): void {
    this.state[file] = WITH_POLICY;
    this.withPolicy++;
    this.policy.insert(file, access);
  }

  hit(file: number, access: Access): void {
    if (this.state[file] === WITH_POLICY) {
      this.policy.hit(file, access);
      return;
    }
    this.remove(file);
    this.miss(file, access);
    this.insert(file, access);
  }

  remove(file: number): void {
    if (this.state[file] === WITH_POLICY) {
      this.withPolicy--;
      this.policy.remove(file);
    } else {
      (this.state[file] === WAITING ? this.waiting : this.freeToGo).remove(file);
    }
    this.state[file] = OFF_DISK;
  }

  miss(file: number, access: Access): void {
    this.policy.miss?.(file, access);
  }

  forget(file: number): void {
    this.policy.forget?.(file);
  }
}
