import { requireMemory } from '../support/memory.js';
import { formatNumber } from '../support/units.js';
import { withRecording } from '../trace/recording.js';
import { feed, type Trace } from '../trace/trace.js';
import { analyse, type NetworkModel } from './analysis.js';
import { chooseProtocols } from './choose-protocols.js';
import { Copies } from './copies.js';
import { Placement } from './placement.js';
import { type NetworkCounts, ProtocolRun, type SiteCounts } from './protocol-run.js';
import { PROTOCOLS } from './protocols/index.js';
import { SiteMap, type SiteOptions } from './site-map.js';
import { Survey } from './survey.js';

export interface ReplicateOptions extends SiteOptions {
  /** Such as `voting:r=2:w=7`. All five unless given. */
  protocols?: readonly string[];
  /** Seconds at the start that are replayed without being counted. */
  warmup?: number;
  /** What is known of the workload, for the analysis; its sites are named from 0. The rest is measured. */
  model?: Partial<NetworkModel>;
}

export interface ReplicationResult extends NetworkCounts {
  /** As it was asked for. */
  protocol: string;
  parameters: Readonly<Record<string, number>>;
  /** What the paper's analysis gives for the model; null for voting, which it leaves out, and with no operations. */
  analyticTransfersPerOperation: number | null;
  analyticMessagesPerOperation: number | null;
  analyticMeanReplicas: number | null;
  sites: SiteCounts[];
}

export interface Replication {
  results: ReplicationResult[];
  /** What the analytic values are for. */
  model: NetworkModel;
  /** The same parameters as the whole trace shows them. */
  measured: NetworkModel;
}

/** Replays a trace through network file system protocols, and sets Tichy and Ruan's analysis beside the counts. */
export async function replicate(trace: Trace, options: ReplicateOptions = {}): Promise<Replication> {
  const { protocols = PROTOCOLS.map(({ name }) => name), warmup = 0 } = options;
  const chosen = chooseProtocols(protocols);
  const siteMap = new SiteMap(trace, options, options.model?.sites);
  // Broadcasts and quorums depend on how many sites there are, which only the whole trace tells.
  return withRecording(trace, async (recording) => {
    const surveyed = new Placement(siteMap);
    const survey = new Survey(surveyed);
    await feed(recording, [surveyed, survey]);
    siteMap.sortByName();
    const { names } = siteMap;
    const { files } = survey;
    const need = `Copies of ${formatNumber(files)} files at ${formatNumber(names.length)} sites`;
    requireMemory(Copies.bytesFor(files, names.length) * chosen.length, need, 'Use fewer sites or protocols.');
    const placement = new Placement(siteMap);
    const settled = chosen.map(
      ({ protocol, parameters }) => protocol.settle?.(parameters, Math.max(1, names.length)) ?? parameters,
    );
    const replay = { placement, names, files, warmup };
    const runs = chosen.map(({ protocol }, index) => new ProtocolRun(protocol, settled[index], replay));
    await feed(recording, [placement, ...runs]);
    const measured = survey.model(names.length);
    const {
      readShare = measured.readShare,
      primaryShare = measured.primaryShare,
      locality = measured.locality,
    } = options.model ?? {};
    const model = { sites: names.length, readShare, primaryShare, locality };
    const costs = analyse(model);
    const results = chosen.map(({ label, protocol }, index) => {
      const { total, sites } = runs[index].counts();
      const analytic = total.operations > 0 ? protocol.analytic?.(costs) : undefined;
      return {
        protocol: label,
        ...total,
        analyticTransfersPerOperation: analytic?.transfers ?? null,
        analyticMessagesPerOperation: analytic?.messages ?? null,
        analyticMeanReplicas: analytic?.replicas ?? null,
        parameters: settled[index],
        sites,
      };
    });
    return { results, model, measured };
  });
}
