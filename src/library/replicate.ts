import { workloadOf } from '../model/workload-of.js';
import type { NetworkModel } from '../replication/analysis.js';
import { replicate as count, type Replication } from '../replication/replicate.js';
import { isFields } from '../support/documents.js';
import { InputError } from '../support/errors.js';
import type { Trace } from '../trace/trace.js';
import { argument, type CallOptions, runCall } from './call.js';
import { aTrace } from './options/reading.js';
import { type Given, option, readOptions } from './options/table.js';
import {
  listOf,
  nameOrNumber,
  seconds,
  share,
  text,
  type ValueKind,
  wholeNumber,
  wrongValue,
} from './options/values.js';

/** What is known of the network, for the analysis; the rest is measured. `stated` takes it from a generated trace's profile. */
const model: ValueKind<Partial<NetworkModel> | 'stated', Partial<NetworkModel> | 'stated'> = {
  read(value) {
    if (value === 'stated') return value;
    if (!isFields(value)) throw wrongValue(value, '"stated", or an object such as { readShare: 0.8 }');
    return readOptions({ sites: wholeNumber(0), readShare: share, primaryShare: share, locality: share }, value);
  },
};

export const REPLICATE_OPTIONS = {
  protocol: option(listOf(text), 'The protocols to compare, as name or name:setting=value. All unless given.', {
    helpValue: '<name,...>',
    field: 'protocols',
  }),
  sites: option(wholeNumber(2), 'Spread the users over this many sites, named from 0, and ignore any site column.'),
  server: option(nameOrNumber, "Keep every file's main copy at this site.", { helpValue: '<site>' }),
  warmup: option(seconds, 'Replay this much of the start without counting it.'),
  model,
};

export interface ReplicateOptions extends Given<typeof REPLICATE_OPTIONS>, CallOptions {}

/** Replays a trace through network file system protocols, and sets Tichy and Ruan's analysis beside the counts. */
export function replicate(trace: Trace, options?: ReplicateOptions): Promise<Replication> {
  return runCall({ name: 'replicate', options: REPLICATE_OPTIONS }, options, async ({ model, ...how }) => {
    const workload = workloadOf(argument('trace', aTrace, trace));
    if (workload) (await import('../model/missing-structure.js')).cautionOfMissing(workload.profile, ['sites']);
    if (model !== 'stated') return count(trace, { ...how, model });
    if (!workload?.profile.network) return count(trace, how);
    if ((how.sites ?? how.server) !== undefined)
      throw new InputError(
        `${trace.name} has a network of its own. Change it with --set network.sites=${how.sites ?? 'N'} or --set network.scenario=server.`,
      );
    const { statedNetwork } = await import('../model/parts/network/stated-network.js');
    return count(trace, { ...how, ...statedNetwork(workload.profile) });
  });
}
