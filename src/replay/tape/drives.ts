import { grown } from '../../support/arrays.js';
import { FileQueue, NO_FILE } from '../structures/file-queue.js';

export const NO_VOLUME = -1;
const NO_DRIVE = -1;

/**
 * The drives of a tape or optical library: which volume each holds, and which one a job gets. Volumes are small dense
 * integers. A drive keeps its volume until another needs the place.
 */
export class Drives {
  /** The volume in each drive that has had one. */
  private readonly volumes: number[] = [];
  private driveOf = new Int32Array(0);
  /** The drives that hold a volume and are not at work, the idlest first. */
  private readonly idle = new FileQueue();

  constructor(private readonly count: number) {}

  get hasIdle(): boolean {
    return this.idle.oldest !== NO_FILE || this.volumes.length < this.count;
  }

  /** `NO_VOLUME` for an empty drive. */
  volumeIn(drive: number): number {
    return drive < this.volumes.length ? this.volumes[drive] : NO_VOLUME;
  }

  holds(volume: number): boolean {
    return volume < this.driveOf.length && this.driveOf[volume] !== NO_DRIVE;
  }

  /** The drive that holds the volume, or else an empty one, or else the idlest. */
  choose(volume: number): number {
    if (this.holds(volume)) return this.driveOf[volume];
    return this.volumes.length < this.count ? this.volumes.length : this.idle.oldest;
  }

  /** Puts the chosen drive to work on the volume. */
  seize(drive: number, volume: number): void {
    if (volume >= this.driveOf.length) this.driveOf = grown(this.driveOf, volume + 1, NO_DRIVE);
    if (drive === this.volumes.length) {
      this.volumes.push(volume);
      this.idle.reserve(drive + 1);
    } else {
      this.idle.remove(drive);
      this.driveOf[this.volumes[drive]] = NO_DRIVE;
      this.volumes[drive] = volume;
    }
    this.driveOf[volume] = drive;
  }

  release(drive: number): void {
    this.idle.push(drive);
  }
}
