import { sum } from '../support/arrays.js';

/** The workload that Tichy and Ruan analyse. Their server scenario is the one with a primary share of 0. */
export interface NetworkModel {
  sites: number;
  readShare: number;
  /** The share of a file's references that come from its primary site. The other sites have equal shares. */
  primaryShare: number;
  /** Easton's parameter, from 0 to 1. */
  locality: number;
}

/** Expected values for one operation in the long run. */
export interface Costs {
  remoteOperations: number;
  remoteReads: number;
  /** Under polling and staling. */
  transfers: number;
  replicas: number;
  copiesStaled: number;
  broadcastsReceived: number;
}

/** The place of the watched secondary site among the groups of sites. The primary is first, and the rest last. */
const WATCHED = 1;

/** The solution of §4.1 under Easton's model (§4.2). With no locality it equals the formulas of §3. */
export function analyse(model: NetworkModel): Costs {
  const { sites, readShare: r, primaryShare, locality } = model;
  const w = 1 - r;
  const remoteShare = 1 - primaryShare;
  const { stale, refreshes } = secondaryCopy(model);
  const replicas = (sites - 1) * (1 - stale);
  const primaryAgain = locality + (1 - locality) * primaryShare;
  const multiple = w === 0 ? 0 : (r * (1 - w * primaryShare - r * primaryAgain)) / (1 - r * primaryAgain);
  return {
    remoteOperations: remoteShare,
    remoteReads: r * remoteShare,
    transfers: (sites - 1) * refreshes + w * remoteShare,
    replicas,
    copiesStaled: w * replicas,
    broadcastsReceived: w * (sites - 1) * Math.max(0, multiple),
  };
}

/**
 * The chance that one site's copy is stale, and that an operation refreshes it: s = wλ(I − rQ + rQᵢ)⁻¹. Easton's
 * chain stays a Markov chain when sites are grouped, so Q has three rows however many sites there are.
 */
function secondaryCopy({ sites, readShare: r, primaryShare, locality }: NetworkModel) {
  if (sites < 2 || primaryShare === 1 || r === 0) return { stale: 1, refreshes: 0 };
  if (r === 1) return { stale: 0, refreshes: 0 };
  const each = (1 - primaryShare) / (sites - 1);
  const shares = [primaryShare, each, each * (sites - 2)];
  const q = (from: number, to: number) => (from === to ? locality : 0) + (1 - locality) * shares[to];
  const equations = shares.map((share, to) => [
    ...shares.map((_, from) => (from === to ? 1 : 0) - (to === WATCHED ? 0 : r * q(from, to))),
    (1 - r) * share,
  ]);
  const s = solve(equations);
  return { stale: sum(s), refreshes: r * sum(s.map((chance, from) => chance * q(from, WATCHED))) };
}

/** Gauss-Jordan elimination of rows that end in their right-hand side. A dominant diagonal needs no pivoting. */
function solve(equations: number[][]): number[] {
  let rows = equations;
  for (const column of equations.keys()) {
    const pivot = rows[column].map((value) => value / rows[column][column]);
    rows = rows.map((row, index) =>
      index === column ? pivot : row.map((value, at) => value - row[column] * pivot[at]),
    );
  }
  return rows.map((row) => row[rows.length]);
}
