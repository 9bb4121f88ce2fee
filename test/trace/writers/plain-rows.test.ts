import { expect, test } from 'vitest';
import { RandomStream } from '../../../src/support/random.js';
import { traceFromEvents } from '../../../src/trace/events.js';
import { CsvFormatter, csvCell } from '../../../src/trace/writers/csv.js';
import { PlainRows } from '../../../src/trace/writers/plain-rows.js';
import { TextBuffer } from '../../../src/trace/writers/text-buffer.js';

const random = RandomStream.named('1', 'plain rows');
const pick = (items) => items[random.below(items.length)];
/** Of any length, and often just at a power of ten. */
const whole = (digits) => {
  const limit = 10 ** random.below(digits + 1);
  return pick([limit, limit - 1, random.below(limit), Math.floor(limit * random.next() * random.next())]);
};
const label = () =>
  pick([undefined, whole(8), 999_999_999, 'é', 'a,b', 'x'.repeat(31), 'x'.repeat(32), `u${random.below(4000)}`]);

const times = Array.from({ length: 20_000 }, () =>
  pick([whole(10), whole(12) / 1000, whole(15) / 1e6, 2 ** 32 - 1, 2 ** 32, -whole(3) - 1, random.next()]),
);
const events = times
  .sort((a, b) => a - b)
  .map((time) => {
    const op = pick(['read', 'read', 'write', 'create', 'delete', 'present']);
    const file = pick([
      whole(15),
      whole(15),
      whole(15),
      2 ** 53 - 1,
      '9007199254740993',
      '18446744073709551615',
      'a b',
    ]);
    const size = pick([whole(15), whole(6), 2 ** 53 - 1]);
    const born = op === 'present' ? pick([time, undefined]) : undefined;
    const sent = op === 'read' ? pick([whole(6), size, undefined]) : undefined;
    return { time, op, file, size, user: label(), class: label(), born, sent };
  });

test.each([[[]], [['born', 'seen']], [['user', 'born', 'seen', 'class', 'sent']]])(
  'plain rows and others are written as strings would be, with the columns %j',
  async (columns) => {
    const formatter = new CsvFormatter(columns);
    let text = '';
    for await (const batch of traceFromEvents(events, 3000).rows()) text += Buffer.from(formatter.format(batch));
    const cells = (event) => ['time', 'op', 'file', 'size', ...columns].map((name) => csvCell(`${event[name] ?? ''}`));
    expect(text.split('\n')).toEqual([...events.map((event) => cells(event).join()), '']);
  },
);

test('the kernel itself writes plain rows, and stops at the first that is not', async () => {
  const names = ['0', '99999999', '100000000', '10000000000000000', '18446744073709551615', 'text', '7'];
  const out = new TextBuffer();
  const rows = names.map((file) => ({ time: 1.05, op: 'read', file, size: 10 }));
  for await (const batch of traceFromEvents(rows).rows()) expect(PlainRows.start([], out).write(batch, 0)).toBe(5);
  expect(Buffer.from(out.take()).toString()).toBe(
    names
      .slice(0, 5)
      .map((file) => `1.05,read,${file},10\n`)
      .join(''),
  );
});
