import { MEANINGS, originOf } from '../fit/facts/facts-text.js';
import type { InitResult } from '../fit/facts/init.js';
import { roughEvents } from '../model/generate.js';
import { formatShareTo } from '../support/units.js';
import { type Printable, table } from './answer.js';
import { counted } from './words.js';

/** A plan on this many events takes seconds, and on ten times as many it is worth a sample. */
const QUICK_EVENTS = 500_000;

/** What `profile init` wrote to `path`. */
export function factsAnswer({ facts, profile }: InitResult, path: string): Printable {
  const given = facts.filter(({ given }) => given).length;
  const share = QUICK_EVENTS / roughEvents(profile);
  const advice = `The site is large, so give replay, plan and report --sample ${formatShareTo(1, Math.max(share, 1e-6))}.`;
  return {
    json: { output: path, facts },
    rows: facts,
    headline: [
      `Wrote ${path}, with ${counted(given, 'fact')} given and ${facts.length - given} assumed. Change any that you know better there.`,
    ],
    details: () => [
      table(facts, [
        { title: 'Fact', text: true, cell: ({ name }) => name },
        { title: 'Value', cell: ({ value }) => value },
        { title: 'From', text: true, cell: originOf },
        { title: 'Meaning', text: true, lesser: 1, cell: ({ name }) => MEANINGS[name] },
      ]),
      share < 0.1 && advice,
    ],
  };
}
