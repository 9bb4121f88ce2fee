import type { Protocol } from '../protocol.js';
import { readThrough } from '../read-through.js';

export const polling: Protocol = {
  name: 'polling',
  description: 'Readers keep copies, and ask the primary site at every read whether theirs is up to date.',
  source: 'Tichy and Ruan, §2.2',
  create(cluster) {
    const { copies, traffic } = cluster;
    const read = readThrough(cluster);
    return {
      read(file, site, primary) {
        if (site === primary) return;
        // As in §3.1.2, a site polls even when it has no copy yet.
        traffic.send(site);
        traffic.receive(primary);
        read(file, site, primary);
      },
      write(file, site, primary) {
        traffic.transfer(site, primary);
        copies.stale(file);
      },
    };
  },
  analytic: ({ transfers, remoteReads, replicas }) => ({ transfers, messages: remoteReads, replicas }),
};
