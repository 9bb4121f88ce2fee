import { InputError } from '../../support/errors.js';
import type { Protocol } from '../protocol.js';

/**
 * Every site has a copy and one vote. A quorum is the requesting site and those after it, round the ring of sites.
 * The paper describes voting but leaves it out of its analysis.
 */
export const voting: Protocol = {
  name: 'voting',
  description: 'Every site has a copy; a write updates w of them and a read inspects r. Majorities unless given.',
  source: 'Tichy and Ruan, §2.5',
  parameters: {
    r: { description: 'The copies that a read inspects.', kind: 'integer', min: 1 },
    w: { description: 'The copies that a write updates.', kind: 'integer', min: 1 },
  },
  settle(given, sites) {
    const w = given.w || (given.r ? Math.max(1, sites + 1 - given.r) : Math.floor(sites / 2) + 1);
    const r = given.r || Math.max(1, sites + 1 - w);
    if (r <= sites && w <= sites && r + w > sites) return { r, w };
    throw new InputError(
      `voting has r=${r} and w=${w} among ${sites} sites. Each must be at most ${sites}, and together they must exceed it.`,
    );
  },
  create({ sites, copies, traffic, files }, { r, w }) {
    const primaryIsStale = new Uint8Array(files);
    const isCurrent = (file: number, site: number, primary: number) =>
      site === primary ? primaryIsStale[file] === 0 : copies.has(file, site);
    const update = (file: number, site: number, primary: number) => {
      if (site === primary) primaryIsStale[file] = 0;
      else copies.add(file, site);
    };
    return {
      begin(file, primary) {
        for (let site = 0; site < sites; site++) update(file, site, primary);
      },
      read(file, site, primary) {
        if (r > 1) traffic.send(site);
        for (let step = 1; step < r; step++) traffic.receive((site + step) % sites);
        let source = site;
        // Any two quorums overlap, so this ends within the r that were inspected.
        while (!isCurrent(file, source, primary)) source = (source + 1) % sites;
        if (source === site) return;
        traffic.transfer(source, site);
        update(file, site, primary);
      },
      write(file, site, primary) {
        copies.stale(file);
        primaryIsStale[file] = 1;
        for (let step = 0; step < w; step++) {
          traffic.transfer(site, (site + step) % sites);
          update(file, (site + step) % sites, primary);
        }
      },
    };
  },
};
