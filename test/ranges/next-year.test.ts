import { expect, test } from 'vitest';
import { bill, GIB, months, on, until } from '../replay/tiers/bills.js';
import { DAY, START } from '../replay/tiers/random-traces.js';

const old = (file, size = GIB) => ({ ...on(0, 'present', size, file), born: START - 1000 * DAY });
const each = (count, event) => Array.from({ length: count }, (_, at) => event(at));

async function switchTo(StorageClass, events, days = 365) {
  const Rules = [{ Status: 'Enabled', Filter: { Prefix: '' }, Transitions: [{ Days: 0, StorageClass }] }];
  const sorted = [...events, until(days)].sort((a, b) => a.time - b.time);
  const { switching } = await bill({ Rules }, sorted, { switchFrom: 's3-standard' });
  const [low, high] = switching.range.nextYearSaving;
  return { ...switching, low, high, next: switching.nextYearSaving };
}

test('a growing bucket is expected to save what the second year of its growth does', async () => {
  const uploads = (from, days) => each(days, (day) => on(day + 0.5, 'create', GIB, `new${from + day}`));
  const first = await switchTo('GLACIER_IR', [old('a', 1000 * GIB), ...uploads(0, 365)]);
  const second = await switchTo('GLACIER_IR', [old('a', 1365 * GIB), ...uploads(365, 365)]);
  expect(first.firstYearSaving / second.firstYearSaving).toBeLessThan(0.8);
  expect(first.next / second.firstYearSaving).toBeNear(1, 0.01);
});

test('one large upload is not taken to come again and again', async () => {
  const { next, firstYearSaving } = await switchTo('GLACIER_IR', [old('a'), on(15, 'create', GIB, 'b')], 30);
  const ofBoth = 2 * 0.019 * months(365);
  expect(firstYearSaving).toBeGreaterThan(3 * ofBoth);
  expect(next / ofBoth).toBeNear(1.1, 0.05);
});

test('files that a log only comes to show are no growth', async () => {
  const { next } = await switchTo(
    'GLACIER_IR',
    each(365, (day) => ({ ...on(day, 'read', GIB, `f${day}`), sent: 0 })),
  );
  expect(next / (365 * 0.019 * months(365))).toBeNear(1, 0.02);
});

test.each(['GLACIER_IR', 'INTELLIGENT_TIERING'])('under %s the range allows for one read of everything', async (to) => {
  const files = [old('a', 1000 * GIB)];
  const { low, next, high, firstYearSaving } = await switchTo(to, files);
  const read = await switchTo(to, [...files, on(200, 'read', 1000 * GIB)]);
  // The causes add as squares, and that of growth is the same factor both ways.
  const ofBurst = Math.sqrt((next - low) ** 2 - (next - next ** 2 / high) ** 2);
  expect(ofBurst / (firstYearSaving - read.firstYearSaving)).toBeNear(1, 0.07);
});

test('reads that drift give a wider range than as many that are steady', async () => {
  const lossWith = async (dayOf) => {
    const reads = each(120, (at) => ({ ...on(365 * dayOf(at / 120), 'read'), sent: GIB / 32 }));
    const { next, low } = await switchTo('GLACIER_IR', [old('a'), ...reads]);
    return next - low;
  };
  expect(await lossWith((share) => share ** 0.3)).toBeGreaterThan(2 * (await lossWith((share) => share)));
});

test('a short log is not trusted to show all the files that a year would keep warm', async () => {
  const events = [...each(10, (at) => old(`f${at}`)), ...each(15, (day) => on(day, 'read', GIB, 'f0'))];
  const { firstYearSaving, next, low, high } = await switchTo('INTELLIGENT_TIERING', events, 15);
  // If every 15 days had another file, six of the ten would have been read within 90 days.
  expect(next).toBeLessThan(firstYearSaving);
  expect([low < (firstYearSaving * 5.5) / 9, high > firstYearSaving]).toEqual([true, true]);
});
