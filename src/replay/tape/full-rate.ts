// A queue depends on every recall, so a sample's jobs are copied up to the number that they stand for.

import { firstAbove, groupedBy, ratio, sum } from '../../support/arrays.js';
import { RandomStream } from '../../support/random.js';
import { NINE_IN_TEN_ONE_SIDED } from '../../support/range.js';
import { SECONDS_PER_DAY, SECONDS_PER_HOUR } from '../../support/time.js';
import { NO_LABEL } from '../../trace/labels.js';
import { Clusters } from './clusters.js';
import type { Followers } from './followers.js';
import { WRITE } from './jobs.js';
import type { LibrarySpec } from './library-spec.js';
import { UNSEEN, VolumeDemand } from './volume-demand.js';

/** `weight` like jobs, of `bytes` each. */
export interface LikeJobs {
  time: number;
  kind: number;
  file: number;
  volume: number;
  position: number;
  request: number;
  bytes: number;
  weight: number;
  followers?: Followers;
}

/** So many of them arrive together. */
interface Burst extends LikeJobs {
  together: number;
  /** Where no request names them: its place among the recalls of `Clusters`, which says how they spread in time. */
  cluster?: number;
}

/** Stands for whichever volume is being filled, whose recalls queue behind its writes. */
const OPEN = -2;
/** About so many writes are queued. */
const WRITES = 10_000;
const LEAST_DAYS = 8;
/** A job's copies come this near to its hour, on as many days around it as hold so many of the sample's jobs. */
const JITTER = 1.5 * SECONDS_PER_HOUR;
const JOBS_FOR_A_PATTERN = 60;
/** A day with fewer recalls shows too little of which volumes are in demand. */
const JOBS_FOR_VOLUMES = 30;
/** Recalls within so many seconds may be read in one mount. */
const SOON = 600;

export function weightOf(jobs: readonly LikeJobs[]): number {
  return jobs.reduce((total, { weight }) => total + weight, 0);
}

/** The standard error of the recalls that a sample stands for, as a share of them. Each file was kept or left whole. */
export function errorOf(recalls: readonly LikeJobs[]): number {
  // A file's id passes to another, but seldom to one of the same weight and size.
  const files = groupedBy(recalls, ({ file }) => file).flatMap((own) =>
    own.every(({ weight, bytes }) => weight === own[0].weight && bytes === own[0].bytes)
      ? [own]
      : groupedBy(own, ({ weight, bytes }) => `${weight} ${bytes}`),
  );
  const variances = files.map((own) => own.length ** 2 * own[0].weight * Math.max(0, own[0].weight - 1));
  return ratio(Math.sqrt(sum(variances)), weightOf(recalls));
}

/** What a sample's jobs show of the whole site's. It is the same at any number of drives, and costs more than a queue. */
export class FullRate {
  /** The share of further recalls that allows for chance. */
  readonly margin: number;
  private readonly days: number;
  private readonly dayLength: number;
  private readonly openAt: ReturnType<typeof openVolumes>;
  private readonly clusters: Clusters;
  private readonly recallDays: Days;
  private readonly demand: VolumeDemand;
  private readonly sideBySide: number;
  private readonly volumes: number;
  /** The share of the recalls whose files have no place on any volume. */
  private readonly unplaced: number;

  /** The jobs' times run from 0 to `seconds`. */
  constructor(
    private readonly recalls: readonly LikeJobs[],
    private readonly writes: readonly LikeJobs[],
    seconds: number,
    private readonly spec: Pick<LibrarySpec, 'volumeSize' | 'gatherFolders' | 'allowsForChance'>,
  ) {
    const { allowsForChance } = spec;
    this.margin = allowsForChance ? NINE_IN_TEN_ONE_SIDED * errorOf(recalls) : 0;
    this.days = Math.max(1, Math.round(seconds / SECONDS_PER_DAY));
    this.dayLength = Math.max(1e-3, seconds / this.days);
    this.openAt = openVolumes(writes);
    const unnamed = recalls.filter(({ request }) => request === NO_LABEL);
    const clusters = new Clusters(unnamed, JITTER, allowsForChance);
    this.clusters = clusters;
    const bursts = burstsOf(recalls.filter(({ request }) => request !== NO_LABEL))
      .concat(unnamed.map((job, at) => burstOf(job, clusters.times[at], clusters.sizeOf(at), at)))
      .sort((a, b) => a.time - b.time);
    for (const burst of bursts) if (burst.volume === this.openAt?.(burst.time)) burst.volume = OPEN;
    this.recallDays = new Days(bursts, this.days, this.dayLength, 1 + this.margin);
    // A few recalls are each alone on a volume whatever the whole does, so only sizing takes that to mean many volumes.
    this.demand = new VolumeDemand(bursts, allowsForChance || bursts.length >= JOBS_FOR_VOLUMES);
    this.sideBySide = shareSideBySide(recalls);
    // A sample fills as many volumes as the whole does, but a file that has no place on any has a volume to itself.
    this.volumes = recalls.concat(writes).reduce((most, { volume }) => Math.max(most, volume + 1), 0);
    this.unplaced = ratio(weightOf(recalls.filter(({ position }) => Number.isNaN(position))), weightOf(recalls));
  }

  /**
   * `share` of the whole site's jobs and volumes on as many of its days as have about `wanted` recalls, put end to end
   * from time 0. Each now stands for itself.
   */
  jobsOf(share: number, wanted: number) {
    const { days, dayLength, openAt, clusters, recallDays, demand, sideBySide, volumes, unplaced } = this;
    const { volumeSize, gatherFolders } = this.spec;
    const enough = Math.floor((days * wanted) / (share * weightOf(this.recalls)));
    const chosen = recallDays.typical(Math.max(LEAST_DAYS, enough));
    const writeDays = new Days(this.streamsOf(share, chosen.length), days, dayLength);
    const random = RandomStream.named('', 'full rate');
    const places = RandomStream.named('', 'positions');
    const jobs: LikeJobs[] = [];
    let fresh = volumes;
    const unseenVolume = () => (random.next() < unplaced ? fresh++ : Math.floor(random.below(volumes) * share));
    for (const [place, day] of chosen.entries()) {
      const add = ({ kind, file, bytes, together, cluster, followers }: Burst, moment: number, own: number) => {
        const time = (place + moment / dayLength - Math.floor(moment / dayLength)) * dayLength;
        const volume = own === UNSEEN ? unseenVolume() : Math.floor(own * share);
        const first = jobs.length;
        const request = cluster === undefined && together > 1 ? first : NO_LABEL;
        const push = (offset: number) => {
          const follows = jobs.length > first && places.next() < sideBySide;
          const position = follows ? jobs[jobs.length - 1].position + bytes : places.next() * volumeSize;
          jobs.push({
            time: Math.max(0, time + offset),
            kind,
            file,
            volume,
            position,
            request,
            bytes,
            weight: 1,
            followers,
          });
        };
        if (cluster !== undefined) clusters.spread(cluster, random, push);
        else for (let left = together; left > 0; left--) push(0);
      };
      const anyVolume = demand.on(recallDays.showingDemand(day), random);
      const openOn = (time: number) => openAt?.((day + time / dayLength - Math.floor(time / dayLength)) * dayLength);
      recallDays.copy(day, share, random, (job, time, isOwn) => {
        const [volume, open] = [isOwn ? job.volume : anyVolume(), openOn(time)];
        // A volume that was full when the sample asked for it is not the one being filled now.
        add(job, time, volume === OPEN ? (open ?? UNSEEN) : volume === open ? volume - 1 : volume);
      });
      writeDays.copy(day, 1, random, (job, time, isOwn) =>
        add(job, time, isOwn ? job.volume : (openOn(time) ?? job.volume)),
      );
    }

    // The copies of gathered writes have been spread out, and are gathered again.
    for (const job of gatherFolders ? jobs.filter(({ kind }) => kind === WRITE) : [])
      job.time -= job.time % Number(gatherFolders);
    jobs.sort((a, b) => a.time - b.time);
    if (openAt) overflow(jobs, volumeSize);
    return { seconds: chosen.length * dayLength, hasAllDays: chosen.length === days, jobs };
  }

  /** Writes stream, so fewer and larger ones take the drives as long. */
  private streamsOf(share: number, queuedDays: number): Burst[] {
    const fewer = Math.min(1, ratio(this.days * WRITES, queuedDays * weightOf(this.writes)));
    return this.writes.map((job) => {
      const stream = burstOf(job, job.time, 1);
      stream.weight = Math.max(1, job.weight * fewer);
      stream.bytes = (job.bytes * job.weight * share) / stream.weight;
      return stream;
    });
  }
}

/** Field by field, since spreading a job takes many times as long. */
function burstOf(job: LikeJobs, time: number, together: number, cluster?: number): Burst {
  const { kind, file, volume, position, request, bytes, weight, followers } = job;
  return { time, kind, file, volume, position, request, bytes, weight, followers, together, cluster };
}

/** A sample's write stands for so many that they may fill several volumes. What does not fit goes on to fresh ones. */
function overflow(jobs: readonly LikeJobs[], volumeSize: number): void {
  let fresh = jobs.reduce((most, { volume }) => Math.max(most, volume), 0);
  const filling = new Map<number, { volume: number; room: number }>();
  for (const job of jobs) {
    if (job.kind !== WRITE) {
      job.volume = filling.get(job.volume)?.volume ?? job.volume;
      continue;
    }
    let open = filling.get(job.volume) ?? { volume: job.volume, room: volumeSize };
    if (open.room <= 0) open = { volume: ++fresh, room: volumeSize };
    filling.set(job.volume, open);
    open.room -= job.bytes;
    job.volume = open.volume;
  }
}

/** Of the recalls that come soon after another from their volume, the share that lie next to one such on the tape. */
function shareSideBySide(recalls: readonly LikeJobs[]): number {
  let [pairs, neighbours] = [0, 0];
  const count = (burst: LikeJobs[]) => {
    burst.sort((a, b) => a.position - b.position);
    for (const [at, { file, position, weight }] of burst.entries()) {
      const before = burst[at - 1];
      if (!before || before.file === file) continue;
      pairs += weight;
      if (Math.abs(before.position + before.bytes * before.weight - position) < 1) neighbours += weight;
    }
  };
  for (const own of groupedBy(recalls, ({ volume }) => volume)) {
    let from = 0;
    for (let to = 1; to <= own.length; to++) {
      if (to < own.length && own[to].time - own[from].time <= SOON) continue;
      count(own.slice(from, to));
      from = to;
    }
  }
  return ratio(neighbours, pairs);
}

/** Where volumes are filled one after another: the one that is open at a time. A write's copy goes there, and needs no mount. */
function openVolumes(writes: readonly LikeJobs[]): ((time: number) => number) | undefined {
  if (writes.length === 0 || writes.some(({ volume }, at) => at > 0 && volume < writes[at - 1].volume))
    return undefined;
  const times = writes.map(({ time }) => time);
  return (time) => writes[Math.max(0, firstAbove(times, time) - 1)].volume;
}

/** A sample's jobs by day. Each stays where it is, and its copies are spread over the days within reach. */
class Days {
  /** Where each day begins among the jobs, and where the last ends. */
  private readonly firsts: number[];
  private readonly reach: number;

  constructor(
    private readonly jobs: readonly Burst[],
    private readonly count: number,
    dayLength: number,
    private readonly factor = 1,
  ) {
    const times = jobs.map(({ time }) => time);
    this.firsts = [
      0,
      ...Array.from({ length: count - 1 }, (_, day) => firstAbove(times, (day + 1) * dayLength)),
      jobs.length,
    ];
    this.reach = Math.min((count - 1) >> 1, Math.floor(ratio(JOBS_FOR_A_PATTERN * count, jobs.length) / 2));
  }

  /** At most `wanted` days that range evenly from the quietest to the busiest, in the calendar's order. */
  typical(wanted: number): number[] {
    const own = Array.from({ length: this.count }, (_, day) => weightOf(this.jobsOf(day)));
    const loads = own.map((_, day) => sum(this.around(day).map((other) => own[other])));
    const ranked = [...loads.keys()].sort((a, b) => loads[a] - loads[b]);
    const length = Math.min(this.count, wanted);
    return Array.from({ length }, (_, at) => ranked[Math.floor(((at + 0.5) * this.count) / length)]).sort(
      (a, b) => a - b,
    );
  }

  /** Makes `share` of one day's jobs. Of a copy's time only the hour of the day counts. */
  copy(
    day: number,
    share: number,
    random: RandomStream,
    add: (job: Burst, time: number, isOwn: boolean) => void,
  ): void {
    for (const job of this.jobsOf(day)) if (random.next() < share * Math.min(1, job.weight)) add(job, job.time, true);
    const around = this.around(day);
    for (const job of around.flatMap((other) => this.jobsOf(other))) {
      const copies = (share * Math.max(0, (this.factor * job.weight) / job.together - 1)) / around.length;
      for (let left = Math.floor(copies + random.next()); left > 0; left--)
        add(job, job.time + (2 * random.next() - 1) * JITTER, false);
    }
  }

  /** The day's jobs, with those before it if they are too few to show which volumes are in demand. */
  showingDemand(day: number): Burst[] {
    const { jobs, firsts } = this;
    const from = Math.max(0, Math.min(firsts[day], firsts[day + 1] - JOBS_FOR_VOLUMES));
    return jobs.slice(from, Math.max(firsts[day + 1], JOBS_FOR_VOLUMES));
  }

  private jobsOf(day: number): Burst[] {
    return this.jobs.slice(this.firsts[day], this.firsts[day + 1]);
  }

  private around(day: number): number[] {
    return Array.from({ length: 2 * this.reach + 1 }, (_, at) => (day - this.reach + at + this.count) % this.count);
  }
}

/** A sample breaks up the recalls that one request makes of one volume. Those that it leaves together show how many there were. */
function burstsOf(recalls: readonly LikeJobs[]): Burst[] {
  const groups = new Map<string, Burst>();
  let [weight, pairs] = [0, 0];
  for (const job of recalls) {
    const key = `${job.request} ${job.volume}`;
    const group = groups.get(key) ?? Object.assign(burstOf(job, job.time, 0), { weight: 0 });
    [weight, pairs] = [weight + job.weight, pairs + 2 * job.weight * group.weight];
    group.weight += job.weight;
    group.bytes += ((job.bytes - group.bytes) * job.weight) / group.weight;
    group.together++;
    groups.set(key, group);
  }
  const usual = 1 + ratio(pairs, weight);
  return [...groups.values()].map((group) => {
    // The usual size is too large for most, and what the group's own sample shows is too small.
    const shown = 1 + group.weight * (1 - 1 / group.together);
    const size = Math.min(group.weight, Math.max(group.together, Math.sqrt(usual * shown)));
    return burstOf(group, group.time, Math.max(1, Math.round(size)));
  });
}
