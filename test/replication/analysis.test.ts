import { expect, it } from 'vitest';
import { analyse } from '../../src/replication/analysis.js';
import { sum } from '../../src/support/arrays.js';

/** Runs the whole chain, whose state is the last site and the set of sites with copies, until it settles. Site 0 is primary. */
function byWholeChain({ sites, readShare, primaryShare, locality }) {
  const shares = Array.from({ length: sites }, (_, site) => (site ? (1 - primaryShare) / (sites - 1) : primaryShare));
  const emptyStates = () => shares.map(() => Array(1 << sites).fill(0));
  let states = emptyStates();
  for (const [site, share] of shares.entries()) states[site][0] = share;
  let costs = {};
  for (let step = 0; step < 150; step++) {
    const next = emptyStates();
    costs = { transfers: 0, replicas: 0, copiesStaled: 0, broadcastsReceived: 0 };
    for (const [from, chances] of states.entries()) {
      for (const [copies, chance] of chances.entries()) {
        const held = sum(shares.map((_, site) => (copies >> site) & 1));
        for (const [to, share] of shares.entries()) {
          const here = chance * ((from === to ? locality : 0) + (1 - locality) * share);
          const [read, write] = [here * readShare, here * (1 - readShare)];
          next[to][to ? copies | (1 << to) : copies] += read;
          next[to][0] += write;
          if (to) costs.transfers += write + ((copies >> to) & 1 ? 0 : read);
          costs.replicas += here * held;
          costs.copiesStaled += write * held;
          if (held) costs.broadcastsReceived += write * (sites - 1);
        }
      }
    }
    states = next;
  }
  return costs;
}

it.each([2, 3, 5])('equals the whole Markov chain for %i sites', (sites) => {
  for (const primaryShare of [0, 1 / sites, 0.7, 1]) {
    for (const locality of [0, 0.5, 0.9]) {
      for (const readShare of [0, 0.4, 0.8]) {
        const model = { sites, readShare, primaryShare, locality };
        const costs = analyse(model);
        for (const [cost, value] of Object.entries(byWholeChain(model))) expect(costs[cost]).toBeNear(value, 5e-10);
      }
    }
  }
});

it.each([2, 8, 32, 1000])("equals §3.2's formulas for %i sites without locality", (n) => {
  const [r, w, p] = [0.8, 0.2, 1 / n];
  const symmetric = analyse({ sites: n, readShare: r, primaryShare: p, locality: 0 });
  expect(symmetric.transfers).toBeNear((1 - p) * (1 - (r * r * (1 - p)) / (w * (n - 1) + r * (1 - p))), 5e-10);
  expect(symmetric.broadcastsReceived).toBeNear((r * w * (n - 1) * (1 - p)) / (1 - r * p), 5e-10);
  expect(symmetric.copiesStaled).toBeNear((r * w * (n - 1) * (1 - p)) / (w * (n - 1) + r * (1 - p)), 5e-10);
  const server = analyse({ sites: n, readShare: r, primaryShare: 0, locality: 0 });
  expect(server.transfers).toBeNear(1 - (r * r) / (w * (n - 1) + r), 5e-10);
  expect(server.broadcastsReceived).toBeNear(r * w * (n - 1), 5e-10);
  expect(server.copiesStaled).toBeNear((r * w * (n - 1)) / (w * (n - 1) + r), 5e-10);
});

it('ends with a copy everywhere and no traffic when nothing is written', () => {
  const costs = analyse({ sites: 8, readShare: 1, primaryShare: 1 / 8, locality: 0.5 });
  expect(costs).toMatchObject({ transfers: 0, replicas: 7, copiesStaled: 0, broadcastsReceived: 0 });
});
