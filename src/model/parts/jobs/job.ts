import { sum } from '../../../support/arrays.js';
import { RandomStream } from '../../../support/random.js';
import { MS_PER_DAY } from '../../calendar.js';
import type { Distribution } from '../../distributions/distribution.js';
import { createDistribution } from '../../distributions/index.js';
import type { Site } from '../../site.js';
import { Dataset } from './dataset.js';
import { lastOf } from './estimates.js';
import type { FileGroup } from './file-group.js';
import { JobOutput, type RunFiles } from './job-output.js';
import { Reading } from './reading.js';
import { NEVER, RunTimes } from './run-times.js';
import type { JobSpec, Read } from './schema.js';

/** One entry of a job's `reads`, with its names looked up. */
export interface Input {
  readonly source: Dataset | JobOutput;
  readonly read: Read;
  readonly since: RunTimes | undefined;
  /** How many runs of a job it takes at most. */
  readonly last: number;
}

/** What one run does. Its steps are its reads and then its creates, evenly spaced. */
export class Run {
  readonly reads: number;
  readonly steps: number;

  constructor(
    readonly startMs: number,
    private readonly takesMs: number,
    /** One for each of the job's inputs. */
    readonly readings: readonly Reading[],
    readonly written: RunFiles | undefined,
  ) {
    this.reads = sum(readings.map(({ reads }) => reads));
    this.steps = this.reads + (written?.files ?? 0);
  }

  msAt(step: number): number {
    return this.startMs + Math.floor((step * this.takesMs) / this.steps);
  }
}

/** A scheduled job. Any of its runs can be worked out alone. */
export class Job {
  readonly times: RunTimes;
  readonly output: JobOutput | undefined;
  inputs: readonly Input[] = [];
  private readonly daysBack: Distribution;
  private readonly root: RandomStream;

  constructor(
    name: string,
    readonly spec: JobSpec,
    private readonly site: Site,
  ) {
    this.times = new RunTimes(name, spec, site);
    this.output = spec.writes && new JobOutput(name, spec.writes, this.times, site);
    this.daysBack = createDistribution(spec.daysBack ?? 0);
    this.root = RandomStream.named(site.seed, `reads of job ${name}`);
  }

  /** Jobs may read each other's files, so this waits until all are made. */
  connect(jobs: ReadonlyMap<string, Job>, datasets: ReadonlyMap<string, Dataset>): void {
    this.inputs = Object.entries(this.spec.reads ?? {}).flatMap(([name, read]) => {
      const source = datasets.get(name) ?? jobs.get(name)?.output;
      const since = read.since === undefined ? undefined : jobs.get(read.since)?.times;
      return source ? { source, read, since, last: lastOf(read) } : [];
    });
  }

  runOf(owner: number, slot: number): Run {
    const { takesMs } = this.times.schedule;
    const startMs = this.times.startMs(owner, slot);
    const random = new RandomStream().branchFrom(this.root, owner, slot);
    const asOfMs = startMs - this.daysBack.draw(random.next()) * MS_PER_DAY;
    const readings = this.inputs.map(
      (input) => new Reading(this.groupsOf(input, owner, startMs, asOfMs), input.read, random),
    );
    return new Run(startMs, takesMs, readings, this.output?.filesOf(owner, slot));
  }

  /** A user's own run reads that user's files, and a shared run everyone's. */
  private groupsOf({ source, since, last }: Input, reader: number, startMs: number, asOfMs: number): FileGroup[] {
    if (source instanceof Dataset) return [source.groupAt(startMs)];
    const { times } = source;
    const readsAll = this.times.isShared && !times.isShared;
    const owners = readsAll ? [...this.site.activity.keys()] : [times.isShared ? 0 : reader];
    return owners.flatMap((owner) => {
      const afterMs = since ? lastStartOf(since, since.isShared ? 0 : readsAll ? owner : reader, asOfMs) : -NEVER;
      const groups: FileGroup[] = [];
      for (const files of source.keptAt(owner, startMs, startMs + this.times.schedule.takesMs)) {
        if (times.startMs(owner, files.slot) <= afterMs) break;
        if (times.endMs(owner, files.slot) <= asOfMs && groups.push(files) === last) break;
      }
      return groups.reverse();
    });
  }
}

/** When the last run that has ended by `ms` began. */
function lastStartOf(times: RunTimes, owner: number, ms: number): number {
  const slot = times.lastEndedBy(owner, ms);
  return slot === -NEVER ? -NEVER : times.startMs(owner, slot);
}
