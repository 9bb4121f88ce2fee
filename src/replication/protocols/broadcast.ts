import type { Protocol } from '../protocol.js';
import { readThrough } from '../read-through.js';

export const broadcast: Protocol = {
  name: 'broadcast',
  description: 'Readers keep copies; a write to a file that has any tells every other site.',
  source: 'Tichy and Ruan, §2.3',
  create: (cluster) => ({
    read: readThrough(cluster),
    write(file, site, primary) {
      const { copies, traffic } = cluster;
      traffic.transfer(site, primary);
      if (copies.count(file) > 0) traffic.broadcast(primary);
      copies.stale(file);
    },
  }),
  analytic: ({ transfers, broadcastsReceived, replicas }) => ({ transfers, messages: broadcastsReceived, replicas }),
};
