import { expect } from 'vitest';
import { replayHierarchy } from '../../../src/library/replay.js';
import { traceFromEvents } from '../../../src/trace/events.js';
import { DAY, START } from './random-traces.js';

export const GIB = 2 ** 30;
export const KIB = 2 ** 10;
export const on = (day, op, size = GIB, file = 'a') => ({ time: START + day * DAY, op, file, size });
/** An event that costs nothing, to end the bill on a day. */
export const until = (day) => on(day, 'delete', 0, 'nothing');
export const months = (days) => days / 30;

/** The result, with its cautions as lines of text. */
export async function bill(hierarchy, events, options = {}) {
  const cautions = [];
  const onCaution = ({ code, message }) => cautions.push(`${code}: ${message}`);
  const [result] = await replayHierarchy(traceFromEvents(events), { hierarchies: [hierarchy], onCaution, ...options });
  return { ...result, cautions: cautions.join('\n') };
}

/** Every cause that is not named must be 0. */
export function expectCost(cost, expected) {
  const total = Object.values(expected).reduce((sum, amount) => sum + amount, 0);
  for (const [cause, amount] of Object.entries(cost)) {
    expect(amount, cause).toBeNear(cause === 'total' ? total : (expected[cause] ?? 0), 5e-13);
  }
}

/** The names of the tiers that hold a file at the end. */
export const tiersInUse = ({ tiers }) => tiers.filter(({ finalFiles }) => finalFiles > 0).map(({ tier }) => tier);
