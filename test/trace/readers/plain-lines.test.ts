import { expect, test, vi } from 'vitest';
import { RandomStream } from '../../../src/support/random.js';
import { lineKernel } from '../../../src/trace/readers/formats/line-kernel.js';
import { readInChunks } from './reading.js';

const random = RandomStream.named('1', 'plain lines');
const pick = (items) => items[random.below(items.length)];
const digits = (most) => Array.from({ length: random.below(most + 1) }, () => pick([...'00123456789'])).join('');
const word = () => pick(['a', 'é', 'fifteen-bytes-x', 'sixteen-bytes-xy', 'seventeen-bytes-x', ' a', 'a ']) + digits(2);
const OPTIONS = { skipBadLines: true, reorder: Number.POSITIVE_INFINITY, decimalMark: 'point', delimiter: ',' };

/** Numbers of every length up to and past a vector's, repeated times, and every kind of line end. */
function table(lines) {
  let time = '1';
  const cells = () => {
    if (random.below(3) === 0) time = pick([digits(12), digits(18), `${digits(11)}.${digits(9)}`, `1.${digits(18)}`]);
    const op = pick(['read', 'read', 'GET', 'write', 'HEAD', 'delete', 'nonsense', '']);
    const label = () => pick([digits(10), word()]);
    return [time, op, pick([digits(21), word()]), digits(17), pick(['', digits(17)]), label(), label()];
  };
  const rows = Array.from({ length: lines }, () =>
    cells()
      .slice(0, random.below(50) ? 7 : 4)
      .join(),
  );
  const text = ['time,op,file,size,sent,user,site', '1,read,a,1,1,b,c', ...rows]
    .map((row, line) => (line === 0 ? `note,${row}\n` : `NOTE,${row}${pick(['\n', '\n', '\n', '\r\n', '\r'])}`))
    .join('');
  // A quoted cell sends its line the general way.
  return ['x', '"x"'].map((note) => Buffer.from(text.replaceAll('NOTE', note)));
}

test.each(['s', 'ms', 'us'])('plain lines with times in %s read as they do the general way', async (timeUnit) => {
  const [plain, quoted] = table(4000);
  const general = await readInChunks(quoted, [200_000], { ...OPTIONS, timeUnit });
  expect(general.events.length).toBeGreaterThan(1000);
  const shown = vi.spyOn(lineKernel(), 'show');
  expect(await readInChunks(plain, [200_000, 777], { ...OPTIONS, timeUnit })).toEqual(general);
  expect(shown).toHaveBeenCalled();
  shown.mockRestore();
});

test('lines that begin alike keep their own times, wherever those first differ', async () => {
  const times = Array.from({ length: 400 }, (_, line) => 1000 + (line >> 1));
  const text = times.map((time, line) => `${'x'.repeat(1 + Math.floor(line / 10))},${time},f${line}\n`).join('');
  const { events } = await readInChunks(Buffer.from(`note,time,file\n${text}`), [2 ** 20], { timeUnit: 's' });
  expect(events.map(({ time }) => time)).toEqual(times);
});

test('tables that are read at the same time do not share what words mean', async () => {
  const readings = ['s', 'ms'].map((timeUnit) => ({ bytes: table(1500), options: { ...OPTIONS, timeUnit } }));
  const readAll = (way) => Promise.all(readings.map(({ bytes, options }) => readInChunks(bytes[way], [500], options)));
  expect(await readAll(0)).toEqual(await readAll(1));
});

test('a late row after lines that were left out is blamed on its own line', async () => {
  const text = `time,op,file\n${'5000,GET,a\n5000,HEAD,a\n'.repeat(3000)}7,GET,a\n5000,GET,a\n`;
  expect((await readInChunks(Buffer.from(text), [2 ** 20])).fault).toContain('line 6002: the trace is not sorted');
});
