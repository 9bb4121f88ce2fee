import type { EventBatch } from '../../trace/batch.js';
import { NO_LABEL } from '../../trace/labels.js';
import { Drives } from './drives.js';

/**
 * Counts the mounts of a library whose work takes no time, and so has no queue. A request reads all that it wants from a
 * volume in one visit, as an archive that sorts its requests does.
 */
export class MountCounter {
  mounts = 0;
  private readonly drives: Drives;
  /** By the trace's label: each volume's number, and the last request that it served. */
  private readonly volumes = new Map<number, { number: number; served: number }>();

  constructor(drives: number) {
    this.drives = new Drives(drives);
  }

  /** Recalls the file of a row. One without a volume needs no mount. */
  recall(batch: EventBatch, row: number): boolean {
    return this.read(batch.volume[row], batch.request[row]);
  }

  /** Says whether the read took a mount. */
  read(label: number, request: number): boolean {
    if (label === NO_LABEL) return false;
    const { drives, volumes } = this;
    let volume = volumes.get(label);
    if (!volume) {
      volume = { number: volumes.size, served: NO_LABEL };
      volumes.set(label, volume);
    }
    if (request !== NO_LABEL) {
      if (volume.served === request) return false;
      volume.served = request;
    }
    const isMount = !drives.holds(volume.number);
    const drive = drives.choose(volume.number);
    drives.seize(drive, volume.number);
    drives.release(drive);
    if (isMount) this.mounts++;
    return isMount;
  }
}
