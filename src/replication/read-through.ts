import type { Cluster, FileSystem } from './protocol.js';

/** The read that polling and staling share: a site without an up-to-date copy fetches the primary's and keeps it. */
export function readThrough({ copies, traffic }: Cluster): FileSystem['read'] {
  return (file, site, primary) => {
    if (site === primary || copies.has(file, site)) return;
    traffic.transfer(primary, site);
    copies.add(file, site);
  };
}
