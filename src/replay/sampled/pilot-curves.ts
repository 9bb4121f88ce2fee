import { ratio } from '../../support/arrays.js';
import { sideBySide, together } from '../../support/side-by-side.js';
import { Extent } from '../../trace/extent.js';
import type { Recording } from '../../trace/recording.js';
import { mayHavePilotSample, type PilotSample, withPilotSample } from '../../trace/sampling/pilot-sample.js';
import { curveCapacities, inBytes } from '../capacities.js';
import type { ChosenPolicy } from '../choose-policies.js';
import { type ReplayOptions, type ReplayResult, replay } from '../replay.js';
import { suitsSample } from '../replay-settings.js';
import { replaysEachDisk } from '../scheduling/jobs.js';

/** With so many files in it, a sample can speak for a disk of a thousandth of the bytes. */
const PILOT_FILES = 22_000;
/** In miss ratio. */
const MOST_ERROR = 0.01;

type CurveOptions = Omit<ReplayOptions, 'policies' | 'capacities'>;

/**
 * Lends `use` the curves of a recording, with a pilot sample if any of the `chosen` policies would gain by one. Give
 * the `capacities` if they are known already, so that another core has work while the sample is drawn.
 */
export async function withCurves<T>(
  whole: Recording,
  chosen: readonly ChosenPolicy[],
  options: CurveOptions,
  use: (curves: PilotCurves) => Promise<T>,
  capacities?: readonly number[],
): Promise<T> {
  const controls = new LruControls(options.warmup);
  const useWith = (pilotSample?: PilotSample) => use(new PilotCurves(whole, pilotSample, options, controls));
  const wantsPilot = suitsSample(options) && chosen.some((choice) => replaysEachDisk(choice, options));
  if (!wantsPilot) return useWith();
  const withPilot = () => withPilotSample(whole, PILOT_FILES, useWith);
  if (!capacities || !mayHavePilotSample(whole, PILOT_FILES)) return withPilot();
  const { peakLiveBytes } = await Extent.of(whole);
  return (await together(withPilot, () => controls.of(whole, [...capacities, peakLiveBytes])))[0];
}

/** Curves of a long trace. Those that take one pass are exact; the others come from a sample where that can speak. */
export class PilotCurves {
  constructor(
    private readonly whole: Recording,
    readonly pilotSample: PilotSample | undefined,
    private readonly options: CurveOptions,
    private readonly controls: LruControls,
  ) {}

  /** As `replay` gives it, but with `exact: false` on the points that are estimates. */
  async of(choice: ChosenPolicy, given: ReplayOptions['capacities'] = []): Promise<ReplayResult[]> {
    const { whole, pilotSample, options } = this;
    const exactly = (capacities: typeof given) => replay(whole, { ...options, policies: [choice.request], capacities });
    const isOnePass = !replaysEachDisk(choice, options);
    if (!pilotSample || (isOnePass && choice.request !== 'lru')) return exactly(given);
    const { peakLiveBytes } = await Extent.of(whole);
    const all = given.length > 0 ? inBytes(given, peakLiveBytes) : curveCapacities(peakLiveBytes, isOnePass);
    if (isOnePass) return (await this.controls.of(whole, [...all, peakLiveBytes])).slice(0, -1);
    const large = all.filter((disk) => disk >= pilotSample.leastCapacity);
    const [estimates, trusted] = await together(
      () => this.estimates(choice, large, pilotSample),
      () => this.trusted(large, pilotSample),
    );
    const rest = all.filter((disk) => !trusted.includes(disk));
    const results = [
      ...estimates.filter(({ capacity }) => trusted.includes(capacity)),
      ...(rest.length > 0 ? await exactly(rest) : []),
    ];
    return results.sort((a, b) => a.capacity - b.capacity);
  }

  /** From the pilot sample alone. */
  async estimates({ request }: ChosenPolicy, capacities: number[], pilotSample: PilotSample): Promise<ReplayResult[]> {
    if (capacities.length === 0) return [];
    return this.corrected(
      await replay(pilotSample.trace, { ...this.options, policies: [request], capacities }),
      pilotSample,
    );
  }

  /** The disks on which the sample gets lru right. It does not at a cliff, or where a few files decide the misses. */
  private async trusted(capacities: number[], pilotSample: PilotSample): Promise<number[]> {
    const [real, sampled] = await together(
      () => this.controls.of(this.whole, capacities),
      () => this.controls.of(pilotSample.trace, capacities),
    );
    const estimates = await this.corrected(sampled, pilotSample);
    return capacities.filter((_, at) => Math.abs(estimates[at].missRatio - real[at].missRatio) <= MOST_ERROR);
  }

  /** First references miss on any disk and are counted exactly. The sample says only what share of the others miss. */
  private async corrected(estimates: ReplayResult[], pilotSample: PilotSample): Promise<ReplayResult[]> {
    const roomy = async (trace: Recording) =>
      (await this.controls.of(trace, [(await Extent.of(trace)).peakLiveBytes]))[0];
    const [real, sampled] = await sideBySide([this.whole, pilotSample.trace], roomy);
    const { references, coldMisses, bytesReferenced } = real;
    return estimates.map((estimate) => {
      const scaled = (missed: 'misses' | 'bytesRecalled', all: 'references' | 'bytesReferenced') => {
        const share = ratio(estimate[missed] - sampled[missed], sampled[all] - sampled[missed]);
        return Math.round(real[missed] + Math.max(0, share) * (real[all] - real[missed]));
      };
      const [misses, bytesRecalled] = [scaled('misses', 'references'), scaled('bytesRecalled', 'bytesReferenced')];
      const ratios = { missRatio: ratio(misses, references), byteMissRatio: ratio(bytesRecalled, bytesReferenced) };
      return { ...estimate, references, coldMisses, bytesReferenced, misses, bytesRecalled, ...ratios };
    });
  }
}

/** Plain lru by capacity, on a whole trace and on its pilot sample. It takes one pass, and shows how good that is. */
class LruControls {
  private readonly results = new Map<Recording, Map<number, Promise<ReplayResult>>>();

  constructor(private readonly warmup: number | undefined) {}

  /** No disk is replayed twice. */
  of(trace: Recording, capacities: readonly number[]): Promise<ReplayResult[]> {
    const known = this.results.get(trace) ?? new Map<number, Promise<ReplayResult>>();
    this.results.set(trace, known);
    const wanted = [...new Set(capacities)].filter((disk) => !known.has(disk)).sort((a, b) => a - b);
    if (wanted.length > 0) {
      const pass = replay(trace, { policies: ['lru'], capacities: wanted, warmup: this.warmup });
      const resultAt = async (at: number) => (await pass)[at];
      for (const [at, disk] of wanted.entries()) known.set(disk, resultAt(at));
    }
    return Promise.all(capacities.flatMap((disk) => known.get(disk) ?? []));
  }
}
