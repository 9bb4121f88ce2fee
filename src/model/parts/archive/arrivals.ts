import { RandomStream } from '../../../support/random.js';
import type { Distribution } from '../../distributions/distribution.js';
import { createDistribution } from '../../distributions/index.js';
import type { Site } from '../../site.js';
import { Strata } from '../../strata.js';
import { type PendingRequest, RequestQueue } from './request-queue.js';
import type { Archive } from './schema.js';

const DEFAULT_GAP = 0.01;
/** Another user who repeats a request is one of the next so many by number, so new users set off no earlier one. */
const COLLEAGUES = 8;
/** Bursts begin this many of their mean lengths before the trace, so that its first days lack no repeats. */
const LEAD_LENGTHS = 10;
const MAX_LEAD_DAYS = 365;
/** The two families of streams that branch from a burst's. */
const [STEPS, ROUNDS] = [1, 2];

/** When requests are made and by whom, for all users of all shards, in order of working time. */
export class Arrivals {
  /** The request last taken. */
  readonly request: PendingRequest = { time: 0.5, user: 0, firstTime: 0.5, burst: 0, step: 0, round: 0 };
  private readonly queue = new RequestQueue();
  private readonly root: RandomStream;
  private readonly random = new RandomStream();
  private readonly joinOrder: Strata;
  private readonly gap: Distribution;
  private readonly delay: Distribution;
  private readonly horizon: number;
  private readonly leadDays: number;

  constructor(
    private readonly spec: Archive,
    private readonly site: Site,
  ) {
    this.root = RandomStream.named(site.seed, 'archive arrivals');
    this.joinOrder = new Strata(site.seed, 'archive growth');
    this.gap = createDistribution(spec.requests.gap ?? DEFAULT_GAP);
    this.delay = createDistribution(spec.repeats?.delay ?? 0);
    this.horizon = site.clock.workingTimeBy(site.lengthMs);
    this.leadDays = Math.min(MAX_LEAD_DAYS, LEAD_LENGTHS * burstDays(spec));
    for (let user = 0; user < site.activity.length; user++) this.addBurst(user, 0, this.joinTime(user));
    while (this.nextTime < 0) this.take();
  }

  get nextTime(): number {
    return this.queue.nextTime;
  }

  /** Moves on to the next request and returns who makes it. That may be a user beyond the last, who makes none. */
  take(): number {
    const { request, random, spec } = this;
    this.queue.take(request);
    const { time, user, firstTime, burst, step, round } = request;
    if (step === 0 && round === 0) this.addBurst(user, burst + 1, time);
    random.branchFrom(this.root, user, burst).branchFrom(random, step, STEPS);
    if (round === 0 && random.next() * (spec.requests.perBurst ?? 1) > 1) {
      const next = time + this.gap.draw(random.next());
      this.add(next, user, next, burst, step + 1, 0);
    }
    // This stream is the same for all steps, so a burst is repeated as a whole: after one delay, and by one user.
    random.branchFrom(this.root, user, burst).branchFrom(random, round, ROUNDS);
    const delay = random.next();
    if (random.next() < (spec.repeats?.chance ?? 0))
      this.add(time + this.delay.draw(delay), user, firstTime, burst, step, round + 1);
    if (round === 0 || random.next() < (spec.repeats?.sameUser ?? 1)) return user;
    const colleague = user + 1 + random.below(COLLEAGUES);
    return this.joinTime(colleague) <= time ? colleague : user;
  }

  private joinTime(user: number): number {
    const { startingShare = 1, days = 0 } = this.spec.growth ?? {};
    const place = this.joinOrder.at(user);
    return place < startingShare ? -this.leadDays : (days * (place - startingShare)) / (1 - startingShare);
  }

  private addBurst(user: number, burst: number, after: number): void {
    const rate = this.spec.requests.burstsPerDay * this.site.activity[user];
    const time = after + this.random.branchFrom(this.root, user, burst).exponential() / rate;
    this.add(time, user, time, burst, 0, 0);
  }

  private add(time: number, user: number, firstTime: number, burst: number, step: number, round: number): void {
    if (time < this.horizon) this.queue.add(time, user, firstTime, burst, step, round);
  }
}

/** The mean days of a burst's gaps and of one request's repeats, with one more of each for their tails. */
export function burstDays({ requests, repeats }: Archive): number {
  const { perBurst = 1, gap = DEFAULT_GAP } = requests;
  const repeating = repeats ? createDistribution(repeats.delay).mean / (1 - repeats.chance) : 0;
  return perBurst * createDistribution(gap).mean + repeating;
}
