import { generate, roughEvents } from '../model/generate.js';
import { withoutSessions } from '../model/parts/fitted/index.js';
import type { Profile } from '../model/profile-schema.js';
import type { Workload } from '../model/workload-rows.js';
import { asSubtask, reportStep } from '../support/running-call.js';
import { fewAtOnce } from '../support/side-by-side.js';
import { withTeam } from '../support/thread-team.js';
import { mapTrace } from '../trace/filter.js';
import { Recording } from '../trace/recording.js';
import { RANGING } from '../trace/sampling/halves.js';
import type { Trace } from '../trace/trace.js';
import type { RateErrors } from './ensemble.js';
import { type Answers, type Asking, type Ensemble, SIDES } from './ensemble.js';
import { rateErrorsOf } from './profile-rates.js';
import { areRatesOpen } from './rate-errors.js';
import { withOtherGrowth, withOtherSizes, withOtherUse } from './unknowns.js';

/** Chance matters less in a longer trace, so it gets fewer further seeds, and an interval that allows for that. */
const FURTHER_SEEDS: [mostEvents: number, seeds: number][] = [
  [1e6, 4],
  [5e6, 2],
  [Number.POSITIVE_INFINITY, 1],
];
/** Beside the ends of several unknowns, chance is the lesser error. */
const SEEDS_BESIDE_UNKNOWNS = 2;
/** Up to so many events, one trace is generated while another is replayed. Two longer ones might not fit in memory. */
const TWO_AT_ONCE = 5e6;
/** Sessions take most of the time of generating, and change little of how a plain disk's answers vary. A shorter trace keeps them. */
const SPARES_SESSIONS = 250_000;
/** Up to so many events, a plain disk's traces are kept for the next question. */
const MOST_KEPT = 1e6;

interface Member {
  /** Members of one name have one trace. */
  name: string;
  profile: Profile;
  /** Added to the seed. */
  suffix?: string;
  side?: number;
  /** It is the workload's own trace with files so many times as large. */
  sizes?: number;
}

/** The ensemble of a generated trace. Each of a sample's members is sampled anew, which adds that error. */
export class ProfileEnsemble implements Ensemble {
  readonly rates: RateErrors;
  readonly usualWeight: number;

  private readonly events: number;
  private readonly profile: Profile;
  private readonly kept: Map<string, Promise<Recording>> | undefined;

  constructor(
    private readonly workload: Workload,
    isPlainDisk: boolean,
  ) {
    const { profile, sampling } = workload;
    this.rates = rateErrorsOf(profile);
    this.usualWeight = 1 / (sampling?.rate ?? 1);
    this.events = roughEvents(profile) / this.usualWeight;
    this.profile = isPlainDisk && this.events >= SPARES_SESSIONS ? withoutSessions(profile) : profile;
    this.kept = isPlainDisk && !sampling && this.events <= MOST_KEPT ? new Map() : undefined;
  }

  async ask<Answer>(
    question: (trace: Trace, side: number) => Promise<Answer>,
    { takesRates, recorded }: Asking = {},
  ): Promise<Answers<Answer>> {
    const { profile, events } = this;
    const own: Member = { name: 'own', profile };
    const ends = [withOtherUse, withOtherSizes, withOtherGrowth]
      .map((unknown, at) =>
        SIDES.flatMap((side): Member[] => {
          const other = unknown(profile, side);
          if (!other) return [];
          const sizes = unknown === withOtherSizes ? (other.sizeUnit ?? 1) / (profile.sizeUnit ?? 1) : undefined;
          return [{ name: `unknown ${at} ${side}`, profile: other, sizes }];
        }),
      )
      .filter((pair) => pair.length > 0);
    if (takesRates && areRatesOpen(this.rates)) ends.push(SIDES.map((side) => ({ ...own, side })));
    const affordable = FURTHER_SEEDS.find(([most]) => events <= most)?.[1] ?? 1;
    const count = ends.length > 1 ? Math.min(affordable, SEEDS_BESIDE_UNKNOWNS) : affordable;
    const seeds = Array.from({ length: count }, (_, at): Member => {
      return { name: `seed ${at}`, profile, suffix: ` range ${at + 1}` };
    });
    const needsBase = profile !== this.workload.profile;
    const members = [...seeds, ...ends.flat(), ...(needsBase ? [own] : [])];
    const ownTrace = () => (recorded && !needsBase ? recorded : this.keptTraceOf(own));
    const traceOf = async (member: Member) => {
      const { name, sizes } = member;
      if (name === own.name) return ownTrace();
      return this.keptTraceOf(member, sizes && this.kept ? withSizes(await ownTrace(), sizes) : undefined);
    };
    let done = 0;
    const askOne = async (member: Member) => {
      const answer = await asSubtask(async () => question(await traceOf(member), member.side ?? 0));
      reportStep(RANGING, ++done, members.length);
      return answer;
    };
    reportStep(RANGING, done, members.length);
    const answers = await withTeam(({ size }) => fewAtOnce(members, size > 1 && events <= TWO_AT_ONCE ? 2 : 1, askOne));
    const answerOf = (member: Member) => answers[members.indexOf(member)];
    const base = needsBase && { base: answerOf(own) };
    return { seeds: seeds.map(answerOf), ends: ends.map((pair) => pair.map(answerOf)), ...base };
  }

  async close(): Promise<void> {
    for (const made of await Promise.allSettled(this.kept?.values() ?? []))
      if (made.status === 'fulfilled') made.value.close();
  }

  private keptTraceOf(member: Member, source = this.traceOf(member)): Trace | Promise<Trace> {
    if (!this.kept) return source;
    const trace = this.kept.get(member.name) ?? Recording.of(source);
    this.kept.set(member.name, trace);
    return trace;
  }

  private traceOf({ profile, suffix = '' }: Member): Trace {
    const { seed, sampling, paths } = this.workload;
    const trace = generate(profile, { seed: seed + suffix, paths });
    return sampling ? trace.sampled({ ...sampling, seed: sampling.seed + suffix }) : trace;
  }
}

/** A plain disk looks at nothing else that follows from a file's size. */
function withSizes(trace: Trace, times: number): Trace {
  return mapTrace(trace, ({ size }, row) => {
    size[row] = Math.min(Math.round(size[row] * times), Number.MAX_SAFE_INTEGER);
  });
}
