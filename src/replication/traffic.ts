import { sum } from '../support/arrays.js';

/** What each site has handled. */
export class Traffic {
  readonly transfersSent: Float64Array;
  readonly transfersReceived: Float64Array;
  /** A broadcast or a multicast is sent once. */
  readonly messagesSent: Float64Array;
  private readonly addressed: Float64Array;
  private readonly broadcasts: Float64Array;

  constructor(sites: number) {
    this.transfersSent = new Float64Array(sites);
    this.transfersReceived = new Float64Array(sites);
    this.messagesSent = new Float64Array(sites);
    this.addressed = new Float64Array(sites);
    this.broadcasts = new Float64Array(sites);
  }

  /** A whole file moves. Within a site that is free. */
  transfer(from: number, to: number): void {
    if (from === to) return;
    this.transfersSent[from]++;
    this.transfersReceived[to]++;
  }

  send(from: number): void {
    this.messagesSent[from]++;
  }

  receive(at: number): void {
    this.addressed[at]++;
  }

  /** Every other site receives it. */
  broadcast(from: number): void {
    this.send(from);
    this.broadcasts[from]++;
  }

  messagesReceived(): Float64Array {
    const all = sum(this.broadcasts);
    return this.addressed.map((messages, site) => messages + all - this.broadcasts[site]);
  }

  reset(): void {
    const { transfersSent, transfersReceived, messagesSent, addressed, broadcasts } = this;
    for (const counts of [transfersSent, transfersReceived, messagesSent, addressed, broadcasts]) counts.fill(0);
  }
}
