// About how much a profile's jobs make, without generating them.
import { sum } from '../../../support/arrays.js';
import { MS_PER_DAY } from '../../calendar.js';
import { roughMean } from '../../distributions/distribution.js';
import { createDistribution } from '../../distributions/index.js';
import type { Profile } from '../../profile-schema.js';
import { type SizeSlice, sizeSlices } from '../../sampled-files.js';
import { startOf } from '../../site.js';
import { millisecondsOf, Schedule } from './schedule.js';
import type { JobSpec, Read, Writes } from './schema.js';

/** A run has no more files than all but this share of runs would, since its names need a bound. */
const RAREST_RUN = 1e-6;

export function keepOf({ keepFor, keepLast }: Writes): { keepMs: number; keepLast: number } {
  const otherwise = keepLast === undefined ? Number.POSITIVE_INFINITY : 0;
  return { keepMs: keepFor === undefined ? otherwise : millisecondsOf(keepFor), keepLast: keepLast ?? 0 };
}

/** About how long a run's files are kept. */
export function keptMsOf(writes: Writes, { runsPerDay }: Schedule): number {
  const { keepMs, keepLast } = keepOf(writes);
  return Math.max(keepMs, (keepLast / runsPerDay) * MS_PER_DAY);
}

/** How many runs of a job a read takes at most. */
export function lastOf({ since, last = since === undefined ? 1 : 'all' }: Read): number {
  return last === 'all' ? Number.POSITIVE_INFINITY : last;
}

export function mostFilesOf({ files = 1 }: Writes): number {
  const law = createDistribution(files);
  return Math.max(1, ...(law.tails ?? [1]).map((tail) => Math.ceil(law.draw(tail - RAREST_RUN))));
}

export class JobEstimates {
  readonly schedule: Schedule;
  /** How many runs there are side by side. */
  readonly owners: number;
  readonly filesPerRun: number;

  constructor(
    readonly spec: JobSpec,
    private readonly profile: Profile,
  ) {
    this.schedule = new Schedule(spec, startOf(profile));
    this.owners = spec.shared ? 1 : profile.users.count;
    this.filesPerRun = spec.writes ? roughMean(createDistribution(spec.writes.files ?? 1), Math.ceil) : 0;
  }

  static of(profile: Profile): JobEstimates[] {
    return Object.values(profile.jobs ?? {}).map((spec) => new JobEstimates(spec, profile));
  }

  /** The runs of all owners in the trace. */
  get runs(): number {
    return this.owners * this.schedule.runsPerDay * this.profile.days;
  }

  /** The runs whose files one owner has after so many days of the trace. */
  keptRuns(days: number): number {
    const { runsPerDay, pastDays } = this.schedule;
    if (!this.spec.writes || runsPerDay === 0) return 0;
    const { keepMs, keepLast } = keepOf(this.spec.writes);
    return Math.min((pastDays + days) * runsPerDay, Math.max(keepLast, (keepMs / MS_PER_DAY) * runsPerDay));
  }

  /** The files that one run reads of a dataset or a job. */
  readsOf(name: string, read: Read): number {
    const { share = 1, since } = read;
    const { datasets = {}, jobs = {}, days } = this.profile;
    if (Object.hasOwn(datasets, name)) return share * datasets[name].files;
    const source = new JobEstimates(jobs[name], this.profile);
    const perBase = since === undefined ? 0 : new JobEstimates(jobs[since], this.profile).schedule.runsPerDay;
    const runs = Math.min(
      source.keptRuns(days),
      lastOf(read),
      perBase > 0 ? source.schedule.runsPerDay / perBase : Number.POSITIVE_INFINITY,
    );
    return share * runs * source.filesPerRun * (this.spec.shared ? source.owners : 1);
  }

  /** A run's reads and creates, and the deletes that follow from them. */
  get eventsPerRun(): number {
    const reads = Object.entries(this.spec.reads ?? {}).map(([name, read]) => this.readsOf(name, read));
    return sum(reads) + 2 * this.filesPerRun;
  }
}

const datasetFiles = ({ datasets = {} }: Profile) => sum(Object.values(datasets).map(({ files }) => files));
const keptFiles = (job: JobEstimates, days: number) => job.owners * job.keptRuns(days) * job.filesPerRun;

export function peakFiles(profile: Profile): number {
  return datasetFiles(profile) + sum(JobEstimates.of(profile).map((job) => keptFiles(job, profile.days)));
}

export function events(profile: Profile): number {
  return (
    datasetFiles(profile) + sum(JobEstimates.of(profile).map((job) => keptFiles(job, 0) + job.runs * job.eventsPerRun))
  );
}

export function sizes(profile: Profile): SizeSlice[] {
  const written = JobEstimates.of(profile).flatMap((job) =>
    job.spec.writes ? { size: job.spec.writes.size, files: keptFiles(job, 0) + job.runs * job.filesPerRun } : [],
  );
  return [...Object.values(profile.datasets ?? {}), ...written].flatMap(({ size, files }) => {
    const law = createDistribution(size);
    return sizeSlices(files, (u) => law.draw(u) * (profile.sizeUnit ?? 1));
  });
}

/** How often a file of a dataset is read in the whole trace. */
export function readsPerFile(name: string, profile: Profile): number {
  const readers = JobEstimates.of(profile).filter(({ spec }) => Object.hasOwn(spec.reads ?? {}, name));
  return sum(readers.map(({ runs, spec }) => runs * (spec.reads?.[name].share ?? 1)));
}
