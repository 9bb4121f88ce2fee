import type { Protocol } from '../protocol.js';
import { readThrough } from '../read-through.js';

export const multicast: Protocol = {
  name: 'multicast',
  description: 'Readers keep copies; a write tells only the sites that have one.',
  source: 'Tichy and Ruan, §2.4',
  create(cluster) {
    const { copies, traffic } = cluster;
    const notify = (site: number) => traffic.receive(site);
    return {
      read: readThrough(cluster),
      write(file, site, primary) {
        traffic.transfer(site, primary);
        if (copies.count(file) > 0) traffic.send(primary);
        copies.stale(file, notify);
      },
    };
  },
  analytic: ({ transfers, copiesStaled, replicas }) => ({ transfers, messages: copiesStaled, replicas }),
};
