import { Flags, type Interfaces } from '@oclif/core';
import { READ_OPTIONS } from '../library/options/reading.js';
import { readFlagValues } from '../library/options/table.js';

import { openTrace } from '../snapshot/open-trace.js';

import { DATE_ORDERS, DECIMAL_MARKS, TABLE_KINDS, TIME_UNITS } from '../trace/readers/options.js';
import type { Reading, ReadReport } from '../trace/readers/read-log.js';
import type { Trace } from '../trace/trace.js';
import { note } from './standard-streams.js';
import { REPEATABLE } from './value-flags.js';

const helpGroup = 'input';

/** The flags that say how trace files are read. */
export const readFlags = {
  'input-format': Flags.string({
    description:
      'The format, if it is not recognised: a name from "filetide convert --list-formats", or a file that describes it.',
    helpValue: '<name>|<path>',
    helpGroup,
  }),
  as: Flags.option({ options: TABLE_KINDS })({
    description: 'Whether the table is a log, with a row for each access, or a listing, with a row for each file.',
    helpGroup,
  }),
  scan: Flags.boolean({
    description:
      'Take a folder as the files to study, not as logs to read. Unless given, the names and kinds of its files decide.',
    allowNo: true,
    helpGroup,
  }),
  'listed-at': Flags.string({
    description: 'When the listing was taken, such as 2024-03-01. The newest time in it unless given.',
    helpValue: '<date>',
    helpGroup,
  }),
  columns: Flags.string({
    description: 'Which column is which, by name or number from 1, as in time=2,file=dir+name,size=4.',
    helpValue: '<role=column,...>',
    helpGroup,
    ...REPEATABLE,
  }),
  ops: Flags.string({
    description: 'What the words in the operation column mean, as in 0=read,1=write,open=skip.',
    helpValue: '<word=op,...>',
    helpGroup,
    ...REPEATABLE,
  }),
  delimiter: Flags.string({
    description: 'The character between columns, or the word tab or space.',
    helpValue: '<character>',
    helpGroup,
  }),
  encoding: Flags.string({
    description: 'The character set, if it is not UTF-8, such as windows-1251 or shift_jis.',
    helpValue: '<name>',
    helpGroup,
  }),
  'time-unit': Flags.option({ options: TIME_UNITS })({
    description: 'The unit of times that are plain numbers.',
    helpGroup,
  }),
  'date-order': Flags.option({ options: DATE_ORDERS })({
    description: 'Whether the day or the month comes first in 03/04/2024.',
    helpGroup,
  }),
  'decimal-mark': Flags.option({ options: DECIMAL_MARKS })({
    description: 'Whether one and a half is written 1.5 or 1,5.',
    helpGroup,
  }),
  reorder: Flags.string({
    description:
      'How far out of time order a row may be and still be sorted in. 10m unless given; "all" sorts any trace.',
    helpValue: '<duration>|all',
    helpGroup,
  }),
  'skip-bad-lines': Flags.boolean({
    description: 'Skip and count the lines that cannot be read, instead of stopping at the first.',
    helpGroup,
  }),
};

/** The trace in these files. What was left out or assumed goes to standard error once it has been read. */
export async function traceFromFiles(
  paths: readonly string[],
  flags: Partial<Interfaces.InferredFlags<typeof readFlags>>,
): Promise<Trace> {
  return openTrace(paths, await readFlagValues(READ_OPTIONS, flags), printReport);
}

function readingInWords({ format, kind, first, inputs, columns, unused, firstEvent }: Reading): string[] {
  // There is nothing to choose in filetide's own format.
  if (format === 'csv' && !columns) return [];
  const subject = inputs > 1 ? `${first} and ${(inputs - 1).toLocaleString('en')} more` : first;
  const roles = Object.entries(columns ?? {}).map(([role, column]) => `${role}=${column}`);
  return [
    `Read ${subject} as ${format}, a ${kind}${columns ? `, with --columns ${roles.join(',')}` : '.'}`,
    ...(unused ? [`  Columns not used: ${unused.join(', ')}`] : []),
    ...(firstEvent ? [`  First event: ${firstEvent}`] : []),
  ];
}

function printReport({ events, formats, leftOut, warnings }: ReadReport): void {
  const lines = [...formats.flatMap(readingInWords), ...warnings.map((warning) => `Note: ${warning}`)];
  const total = leftOut.reduce((sum, { count }) => sum + count, 0);
  const counted = (count: number) => count.toLocaleString('en');
  if (total > 0) lines.push(`Left out ${counted(total)} of ${counted(events + total)} records:`);
  for (const { reason, count, first } of leftOut) {
    lines.push(`  ${counted(count).padStart(counted(total).length)}  ${reason}${first ? `; first at ${first}` : ''}`);
  }
  if (lines.length > 0) note(lines);
}
