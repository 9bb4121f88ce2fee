import type { Layout } from '../replay/tiers/layout.js';
import { InputError } from '../support/errors.js';
import { writeOutput } from '../support/output-file.js';
import { claimOutput } from '../support/output-guard.js';
import type { PlanResult } from './plan-result.js';
import { tierThresholds } from './tier-thresholds.js';

/** Checks, before the search, that its one answer can be written to `path`. Gives the function that writes it. */
export function rulesWriter(
  path: string,
  layouts: readonly Layout[],
  { answers, find = 'thresholds' }: { answers: number; find?: string },
): (result: PlanResult) => Promise<void> {
  if (find !== 'thresholds')
    throw new InputError(`--rules-out writes thresholds, so it does not combine with --find ${find}.`);
  if (answers > 1) {
    throw new InputError(
      `--rules-out writes one answer, and this plan has ${answers}. Give one hierarchy, and one value for each target.`,
    );
  }
  const [layout] = layouts;
  const reason = !layout.lifecycle && tierThresholds(layout).whyUnwritable;
  if (reason) throw new InputError(`--rules-out cannot write ${layout.name} as a cloud's rules: ${reason}.`);
  claimOutput(path, 'rules');
  return async ({ rules, reason }) => {
    if (!rules) throw new InputError(`${path} was not written, since no rules meet the target. ${reason}`);
    await writeOutput(path, 'rules', (write) => write(`${JSON.stringify(rules, null, 2)}\n`));
  };
}
