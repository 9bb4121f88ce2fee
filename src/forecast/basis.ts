// What a forecast was told, so that its answer can say what it rests on.
import { parseDays, showBytes } from '../model/facts/values.js';
import type { Profile } from '../model/profile-schema.js';
import { workloadOf } from '../model/workload-of.js';
import { timedActionsOf } from '../replay/tiers/cloud/constraints.js';
import type { Layout } from '../replay/tiers/layout.js';
import { SECONDS_PER_DAY } from '../support/time.js';
import type { Trace } from '../trace/trace.js';
import type { Forecast, StatedFacts, StorageFacts } from './forecast-result.js';
import type { Sizer } from './sizing.js';

export function profileOf(source: Trace | Profile): Profile | undefined {
  return 'batches' in source ? workloadOf(source)?.profile : source;
}

/** Only for a profile that was made from facts. They live on in the figures that it is expected to meet. */
export function statedFactsOf(profile: Profile | undefined): StatedFacts | undefined {
  const { bytes, cold, 'median-size': median } = profile?.expected?.figures ?? {};
  const files = profile?.classes?.active;
  if (!files || ![bytes, cold, median].every((figure) => figure?.source === 'the facts')) return undefined;
  const { mean } = Object(files.lifetime);
  return {
    bytes: Number(bytes.value),
    medianSize: Number(median.value),
    cold: { share: Number(cold.value), days: parseDays(String(cold.with?.over)) },
    ...(typeof mean === 'number' && { lifetime: mean }),
    writes: files.writeShare ?? 0,
  };
}

/** The units in which the first round one of these sizes must have been written. */
export function sizeUnitsOf(sizes: readonly (number | undefined)[]): Forecast['sizeUnits'] | undefined {
  const spelling = sizes
    .map((size) => (size ? showBytes(size) : ''))
    .find((own) => /^[\d.]{1,6}[KMGTPE]i?B$/.test(own));
  return spelling === undefined ? undefined : spelling.endsWith('iB') ? 'binary' : 'decimal';
}

/** What was searched for replaces the hierarchy's own. A plain disk has none. */
export function storageFactsOf({ layout, plan, searched }: Sizer): StorageFacts | undefined {
  if (!layout) return undefined;
  const tiers = layout.tiers.map((tier, at) => {
    const { name, capacity, latency, bandwidth, library, rule, minimumStay, minimumBillableSize } = tier;
    return {
      tier: name,
      ...(capacity !== undefined && !(at === 0 && searched.includes('capacity')) && { capacity }),
      latency,
      ...(Number.isFinite(bandwidth) && { bandwidth }),
      ...(library && { library }),
      minimumSize: Math.max(tier.minimumSize, rule?.minimumSize ?? 0),
      minimumStay,
      minimumBillableSize,
    };
  });
  const moves = (plan?.thresholds ?? movesOf(layout)).flatMap(({ rule, tier, by, seconds }) =>
    seconds === null ? [] : { ...(rule && { rule }), tier, by, seconds },
  );
  return { tiers, moves, ...(layout.egress !== undefined && { egress: layout.egress }) };
}

function movesOf({ tiers, lifecycle }: Layout): StorageFacts['moves'] {
  const ofTiers = tiers.flatMap(({ name: tier, rule }) =>
    (['idle', 'age'] as const).flatMap((by) =>
      rule && Number.isFinite(rule[by]) ? { tier, by, seconds: rule[by] } : [],
    ),
  );
  const ofProvider = (lifecycle?.rules ?? [])
    .filter(({ enabled }) => enabled)
    .flatMap((rule) =>
      timedActionsOf(rule).map(({ tier, by, days }) => ({
        rule: rule.label,
        tier,
        by: by === 'idle' ? by : ('age' as const),
        seconds: days * SECONDS_PER_DAY,
      })),
    );
  return [...ofTiers, ...ofProvider];
}
