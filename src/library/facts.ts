import { type InitResult, initProfile as init } from '../fit/facts/init.js';
import { DEFAULT_LIKE } from '../fit/facts/like.js';
import { type Cold, FACT_KINDS } from '../model/facts/values.js';
import type { Fields } from '../support/documents.js';
import { type CallOptions, optionName, runCall } from './call.js';
import { type Given, option } from './options/table.js';
import { file, nameOrObject, type ValueKind } from './options/values.js';

const fact = (kind: ValueKind<number | string, number>, helpValue: string, help: string) =>
  option(kind, help, { helpValue });

export const INIT_OPTIONS = {
  users: fact(FACT_KINDS.users, '<number>', 'How many people or projects own the files.'),
  files: fact(FACT_KINDS.files, '<number>', 'How many files there are, such as 40M.'),
  bytes: fact(FACT_KINDS.bytes, '<size>', 'Their total size, such as 2PB.'),
  medianSize: fact(FACT_KINDS.medianSize, '<size>', 'Half of the files are smaller than this, such as 200KB.'),
  growth: fact(FACT_KINDS.growth, '<percent>', 'How much the data grows in a year, such as 30%.'),
  cold: option(
    FACT_KINDS.cold as ValueKind<Cold | string, Cold>,
    'The share of the bytes idle for that long, such as 70%:90d.',
    { helpValue: '<percent>:<time>' },
  ),
  like: option(
    nameOrObject<Fields>(),
    `The profile that the other facts come from: a shipped name or a file. ${DEFAULT_LIKE} unless given.`,
    { helpValue: '<profile>' },
  ),
  output: option(file, 'The YAML or JSON file to write, or - for standard output. Only YAML has comments.', {
    char: 'o',
    flagDefault: '-',
  }),
};

export interface InitOptions extends Given<typeof INIT_OPTIONS>, CallOptions {}

/** A profile from whichever facts of a site are known, such as `{ files: '40M', bytes: '2PB', cold: '70%:90d' }`. */
export function initProfile(options?: InitOptions): Promise<InitResult> {
  return runCall({ name: 'initProfile', options: INIT_OPTIONS }, options, (facts) => init(facts, optionName));
}
