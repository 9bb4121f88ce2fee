import { InputError } from '../../support/errors.js';
import type { ParameterValues } from '../../support/specs.js';
import { SECONDS_PER_DAY } from '../../support/time.js';
import type { Policy } from '../policy.js';

const DEFAULT_DAYS = 30;

export const threshold: Policy = {
  name: 'threshold',
  description: 'Every file that has been idle for longer than a set time. The disk has no fixed size.',
  source: 'Stritter 1977, §5.5',
  parameters: {
    days: { description: `The longest idle time in days; ${DEFAULT_DAYS} unless given.` },
    idle: { description: 'The same as a duration, such as 12h.', kind: 'duration' },
  },
  holdTime({ parameters }) {
    const seconds = idleLimitOf(parameters);
    return () => seconds;
  },
};

/** Seconds. */
export function idleLimitOf(parameters: ParameterValues): number {
  const given = [parameters.days * SECONDS_PER_DAY, parameters.idle].filter((seconds) => !Number.isNaN(seconds));
  if (given.length > 1) throw new InputError('Give days or idle, not both.');
  return given[0] ?? DEFAULT_DAYS * SECONDS_PER_DAY;
}
