import { ratio, sum } from '../support/arrays.js';
import type { ParameterValues } from '../support/specs.js';
import { type EventBatch, isReference, Op } from '../trace/batch.js';
import type { BatchConsumer } from '../trace/trace.js';
import { Copies } from './copies.js';
import type { Placement } from './placement.js';
import type { Cluster, FileSystem, Protocol } from './protocol.js';
import { NO_SITE } from './site-map.js';
import { Traffic } from './traffic.js';

/** What one site did and handled. */
export interface SiteCounts {
  site: string;
  /** The reads and writes that it requested. */
  operations: number;
  /** As received. */
  transfers: number;
  transfersSent: number;
  /** As received. */
  messages: number;
  /** A broadcast or a multicast is sent once. */
  messagesSent: number;
  /** The up-to-date secondary copies that it holds at the end. */
  replicas: number;
}

/** The sums over the sites, and what they come to for one operation. */
export interface NetworkCounts extends Omit<SiteCounts, 'site' | 'transfersSent'> {
  transfersPerOperation: number;
  messagesPerOperation: number;
  /** The up-to-date secondary copies that an operation finds of its file. */
  meanReplicas: number;
}

/** Plays a trace through one protocol. */
export class ProtocolRun implements BatchConsumer {
  private readonly cluster: Cluster;
  private readonly system: FileSystem;
  private readonly operations: Float64Array;
  private replicasFound = 0;
  private countFrom = Number.NaN;
  private isCounting = false;

  constructor(
    protocol: Protocol,
    parameters: ParameterValues,
    private readonly replay: { placement: Placement; names: readonly string[]; files: number; warmup: number },
  ) {
    const { files, names } = replay;
    const sites = names.length;
    this.cluster = { sites, files, traffic: new Traffic(sites), copies: new Copies(files, sites) };
    this.system = protocol.create(this.cluster, parameters);
    this.operations = new Float64Array(sites);
  }

  consume({ length, time, op, file }: EventBatch): void {
    if (length > 0 && Number.isNaN(this.countFrom)) this.countFrom = time[0] + this.replay.warmup;
    const { system, operations } = this;
    const { copies } = this.cluster;
    const { site, primary, resets } = this.replay.placement;
    for (let row = 0; row < length; row++) {
      if (resets[row]) {
        copies.stale(file[row]);
        if (primary[row] !== NO_SITE) system.begin?.(file[row], primary[row]);
      }
      if (!isReference(op[row])) continue;
      if (!this.isCounting && time[row] >= this.countFrom) {
        this.dropWarmup();
        this.isCounting = true;
      }
      operations[site[row]]++;
      this.replicasFound += copies.count(file[row]);
      if (op[row] === Op.read) system.read(file[row], site[row], primary[row]);
      else system.write(file[row], site[row], primary[row]);
    }
  }

  counts(): { total: NetworkCounts; sites: SiteCounts[] } {
    if (!this.isCounting) this.dropWarmup();
    const { traffic, copies } = this.cluster;
    const received = traffic.messagesReceived();
    const sites = this.replay.names.map((site, index) => ({
      site,
      operations: this.operations[index],
      transfers: traffic.transfersReceived[index],
      transfersSent: traffic.transfersSent[index],
      messages: received[index],
      messagesSent: traffic.messagesSent[index],
      replicas: copies.held[index],
    }));
    const [operations, transfers, messages] = [this.operations, traffic.transfersReceived, received].map(sum);
    const total = {
      operations,
      transfers,
      messages,
      messagesSent: sum(traffic.messagesSent),
      replicas: sum(copies.held),
      transfersPerOperation: ratio(transfers, operations),
      messagesPerOperation: ratio(messages, operations),
      meanReplicas: ratio(this.replicasFound, operations),
    };
    return { total, sites };
  }

  private dropWarmup(): void {
    this.cluster.traffic.reset();
    this.operations.fill(0);
    this.replicasFound = 0;
  }
}
