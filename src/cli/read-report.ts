import type { Reading, ReadReport } from '../trace/readers/read-log.js';
import { note } from './standard-streams.js';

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

/** Says on standard error what was assumed and left out in reading a trace. */
export function printReadReport({ events, formats, leftOut, warnings }: ReadReport): void {
  const lines = [...formats.flatMap(readingInWords), ...warnings.map((warning) => `Note: ${warning}`)];
  const total = leftOut.reduce((sum, { count }) => sum + count, 0);
  const counted = (count: number) => count.toLocaleString('en');
  if (total > 0) lines.push(`Left out ${counted(total)} of ${counted(events + total)} records:`);
  for (const { reason, count, first } of leftOut) {
    lines.push(`  ${counted(count).padStart(counted(total).length)}  ${reason}${first ? `; first at ${first}` : ''}`);
  }
  if (lines.length > 0) note(lines);
}
