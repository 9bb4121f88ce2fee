import { InputError, quoted } from '../../../support/errors.js';
import { RandomStream } from '../../../support/random.js';
import type { Distribution } from '../../distributions/distribution.js';
import { createDistribution } from '../../distributions/index.js';
import type { Site } from '../../site.js';
import { growthRateOf } from './dataset.js';
import { keepOf, keptMsOf, mostFilesOf } from './estimates.js';
import { type FileGroup, type FileSource, padded, suffixOf, wholeBytes } from './file-group.js';
import { NEVER, type RunTimes } from './run-times.js';
import type { Writes } from './schema.js';

/** The files of one run. */
export interface RunFiles extends FileGroup {
  readonly slot: number;
  /** The bytes in one unit of their size. */
  readonly unit: number;
}

/** All that a job writes: the files of each run, and how long they are kept. */
export class JobOutput implements FileSource {
  readonly label: number;
  /** A run is kept until both have passed. Files that stay have an infinite time. */
  readonly keepMs: number;
  readonly keepLast: number;
  private readonly keptMs: number;
  private readonly nameSpace: number;
  /** Each run has room for so many serial numbers. */
  private readonly mostFiles: number;
  private readonly laws: Record<'files' | 'size', Distribution>;
  private readonly roots: Record<'files' | 'size', RandomStream>;
  private readonly random = new RandomStream();
  private readonly growthRate: number;

  constructor(
    private readonly name: string,
    private readonly spec: Writes,
    readonly times: RunTimes,
    private readonly site: Site,
  ) {
    this.label = site.labels.code(name);
    ({ keepMs: this.keepMs, keepLast: this.keepLast } = keepOf(spec));
    this.keptMs = keptMsOf(spec, times.schedule);
    this.nameSpace = site.claimNames({ pathOf: (owner, serial) => this.pathOf(owner, serial) });
    // Twins would double some runs, and leave others out.
    site.selfGrowing.add(this.nameSpace);
    this.mostFiles = mostFilesOf(spec);
    this.laws = { files: createDistribution(spec.files ?? 1), size: createDistribution(spec.size) };
    this.roots = {
      files: RandomStream.named(site.seed, `files of job ${name}`),
      size: RandomStream.named(site.seed, `sizes of job ${name}`),
    };
    this.growthRate = growthRateOf(site.profile);
  }

  filesOf(owner: number, slot: number, deletedMs = NEVER): RunFiles {
    const { site, mostFiles } = this;
    const drawn = this.laws.files.draw(this.random.branchFrom(this.roots.files, owner, slot).next());
    const activity = this.times.isShared ? 1 : site.activity[owner];
    const unit = (site.profile.sizeUnit ?? 1) * activity * this.grownAt(this.times.schedule.dueMs(slot));
    // The runs of the past take the odd numbers, so no name depends on how far back they go.
    const firstSerial = (slot < 0 ? -2 * slot - 1 : 2 * slot) * mostFiles;
    if (site.fileName(this.nameSpace, owner, firstSerial + mostFiles) > Number.MAX_SAFE_INTEGER) {
      throw new InputError(
        `The job ${quoted(this.name)} has too many files to number. Give it a longer period, or fewer files or days.`,
      );
    }
    return { source: this, owner, firstSerial, files: Math.min(Math.ceil(drawn), mostFiles), deletedMs, slot, unit };
  }

  nameOf({ owner, firstSerial }: FileGroup, member: number): number {
    return this.site.fileName(this.nameSpace, owner, firstSerial + member);
  }

  bytesOf({ owner, firstSerial, unit }: RunFiles, member: number): number {
    const u = this.random.branchFrom(this.roots.size, owner, firstSerial + member).next();
    return wholeBytes(this.laws.size.draw(u) * unit);
  }

  /** When the run in `slot` is deleted. `laterSlot` is the run `keepLast` after it. */
  deletedMs(owner: number, slot: number, laterSlot: number): number {
    if (laterSlot === NEVER) return NEVER;
    return Math.max(this.times.endMs(owner, slot) + this.keepMs, this.times.endMs(owner, laterSlot));
  }

  /**
   * The owner's runs that have ended by `ms` and are kept then, the latest first. Each says when it is deleted, if that
   * is by `untilMs`.
   */
  *keptAt(owner: number, ms: number, untilMs = ms): Iterable<RunFiles> {
    const { times, keepLast } = this;
    const { spreadMs, takesMs } = times.schedule;
    const later: number[] = [];
    for (
      let slot = keepLast > 0 ? times.firstEndingAfter(owner, ms) : NEVER;
      slot !== NEVER;
      slot = times.after(owner, slot)
    ) {
      if (times.endMs(owner, slot) > untilMs) break;
      later.push(slot);
    }
    later.reverse();
    const sinceMs = keepLast > 0 ? -NEVER : ms - this.keepMs - spreadMs - takesMs;
    for (let slot = times.lastEndedBy(owner, ms, sinceMs); slot !== -NEVER; slot = times.before(owner, slot, sinceMs)) {
      later.push(slot);
      const deletedMs = this.deletedMs(owner, slot, later.at(-1 - keepLast) ?? NEVER);
      if (deletedMs <= ms) return;
      yield this.filesOf(owner, slot, deletedMs);
    }
  }

  /**
   * How much larger growth makes the files of a run. To grow at the rate r, data that is kept for a time k must be
   * written as it was k earlier, which replaces what is deleted, and r times what is there besides.
   */
  private grownAt(ms: number): number {
    const rate = this.growthRate;
    if (rate === 0 || ms < 0) return 1;
    const { keptMs } = this;
    if (keptMs === NEVER || keptMs === 0) return Math.exp(rate * ms);
    const turn = rate * keptMs;
    const turns = Math.floor(ms / keptMs) + 1;
    return 1 + (turn * Math.exp(rate * ms) * (1 - Math.exp(-turn * turns))) / (1 - Math.exp(-turn));
  }

  private pathOf(owner: number, serial: number): string {
    const { mostFiles, times, spec } = this;
    const number = Math.floor(serial / mostFiles);
    const run = times.schedule.stamp(number % 2 === 0 ? number / 2 : -(number + 1) / 2);
    const member = mostFiles > 1 ? `/${padded(serial % mostFiles, mostFiles)}` : '';
    return `${spec.folder ?? this.name}${times.isShared ? '' : `/u${owner}`}/${run}${member}${suffixOf(spec)}`;
  }
}
