import { choosePolicies } from '../replay/choose-policies.js';
import type { ReplayResult } from '../replay/replay.js';
import { withCurves } from '../replay/sampled/pilot-curves.js';
import { asSubtask, reportStep } from '../support/running-call.js';
import { sideBySide } from '../support/side-by-side.js';
import { withRecording } from '../trace/recording.js';
import { type SampleOptions, withSample } from '../trace/sampling/sample.js';
import type { Trace } from '../trace/trace.js';
import { boundHolds } from './headroom.js';
import { DEFAULT_POLICIES, type PlanOptions } from './plan.js';
import type { PlanResult } from './plan-result.js';

const BELOW = [1 / 8, 1 / 4, 1 / 2, 3 / 4];
const ABOVE = [1.5, 2, 4];

/** What less and more disk would give the policies of `answers`, and the bound. An unmet answer has its nearest disk. */
export async function curvesAround(
  trace: Trace,
  answers: readonly PlanResult[],
  { policies = DEFAULT_POLICIES, targets: _, ...options }: PlanOptions & SampleOptions,
): Promise<ReplayResult[]> {
  const disks = answers.map(({ replay }) => replay.capacity).filter((capacity) => capacity > 0);
  if (disks.length === 0) return [];
  reportStep('Drawing the report', 0, Number.NaN);
  const chosen = await choosePolicies(policies, options.step ?? 'event');
  const requests = chosen
    .filter(({ label }) => answers.some(({ policy }) => policy === label))
    .map(({ request }) => request);
  const [least, most] = [Math.min(...disks), Math.max(...disks)];
  const around = [
    ...BELOW.map((times) => times * least),
    Math.sqrt(least * most),
    ...ABOVE.map((times) => times * most),
  ];
  const capacities = [...new Set([...disks, ...around].map(Math.round))];
  const drawn = [...requests, ...(boundHolds(options) ? ['bound'] : [])];
  return asSubtask(() =>
    withSample(trace, options, (source) =>
      withRecording(source, async (recording) => {
        const choices = await choosePolicies(drawn, options.step ?? 'event');
        return withCurves(recording, choices, options, async (curves) =>
          (await sideBySide(choices, (choice) => curves.of(choice, capacities))).flat(),
        );
      }),
    ),
  );
}
