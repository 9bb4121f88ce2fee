import { primaryShareOf, SERVER_SITE } from '../model/parts/network/schema.js';
import type { Profile } from '../model/profile-schema.js';
import type { ReplicateOptions } from '../replication/replicate.js';

/** What a profile says of its network, so that `replicate` need not estimate it from the trace. */
export function statedNetwork({ network }: Profile): Pick<ReplicateOptions, 'model' | 'server'> {
  if (!network) return {};
  const { sites, readShare, locality = 0, scenario } = network;
  return {
    model: { sites, readShare, locality, primaryShare: primaryShareOf(network) },
    server: scenario === 'server' ? String(SERVER_SITE) : undefined,
  };
}
