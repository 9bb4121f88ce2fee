import { type ColumnMap, NO_COLUMN } from '../fields/columns.js';
import { firstLines } from '../reading/lines.js';
import { ROLES } from '../reading/options.js';
import { openDelimited, tableOf } from './delimited.js';
import { sampleRecords } from './delimited-layout.js';
import type { TraceReader } from './format.js';

const RECORD = /^\d+[ \t]+REST\.[A-Z]+\.[A-Z_]+[ \t]+\S+([ \t]+\d+){0,3}\s*$/i;
const HEADER = /^#?\s*time\w*\s+op\w*\s+object\w*\s+size\w*\s+start\w*\s+end\w*\s*$/i;
const TITLES = ['time', 'op', 'file', 'size', 'first byte', 'last byte'];

/** IBM Cloud Object Storage traces: milliseconds, operation, object, the object's whole size, and a range. */
export const ibm: TraceReader = {
  name: 'ibm',
  ignores: ['columns'],
  recognises(head) {
    const [first = '', second = ''] = firstLines(head);
    return RECORD.test(first) || (HEADER.test(first) && RECORD.test(second));
  },
  open(input, sink) {
    const [first] = sampleRecords(input.head, ' ');
    const headerLine = first && HEADER.test(first.cells.join(' ')) ? first.line : 0;
    const layout = { delimiter: ' ', titles: headerLine ? first.cells : TITLES, headerLine, firstLine: headerLine + 1 };
    const map = Object.fromEntries(ROLES.map((role) => [role, NO_COLUMN])) as ColumnMap;
    const table = { ...tableOf(input, layout), timeUnit: () => 'ms' as const };
    return openDelimited(input, layout, table, { ...map, time: 0, op: 1, file: 2, size: 3 }, sink);
  },
};
