import fc from 'fast-check';

export const DAY = 86_400;
export const START = 1000 * DAY;

const step = fc.record({
  wait: fc.integer({ min: 0, max: 4 }),
  op: fc.constantFrom('read', 'read', 'read', 'read', 'write', 'create', 'delete'),
  file: fc.integer({ min: 0, max: 9 }),
  newSize: fc.option(fc.integer({ min: 0, max: 12 }), { freq: 2 }),
});
const history = fc.record({ size: fc.integer({ min: 0, max: 12 }), idle: fc.nat(12), older: fc.nat(12) });

/** Small traces with every operation, resizes and present files. Times are whole multiples of `tick`. */
export function traces(tick = 1) {
  return fc
    .tuple(fc.array(history, { maxLength: 6 }), fc.array(step, { minLength: 1, maxLength: 70, size: 'max' }))
    .map(([present, steps]) => {
      const sizes = present.map(({ size }) => size);
      let time = START;
      return [
        ...present.map(({ size, idle, older }, file) => {
          const seen = START - idle * tick;
          return { time, op: 'present', file, size, seen, born: seen - older * tick };
        }),
        ...steps.map(({ wait, op, file, newSize }) => {
          time += wait * tick;
          sizes[file] = newSize ?? sizes[file] ?? 1 + file;
          return { time, op, file, size: sizes[file] };
        }),
      ];
    });
}

const COUNTS = [
  'references',
  'misses',
  'coldMisses',
  'bytesReferenced',
  'bytesRecalled',
  'bytesMigrated',
  'bytesWrittenBack',
];

export function countsOf(result) {
  return Object.fromEntries(COUNTS.map((count) => [count, result[count]]));
}

/** Reads of files of one byte, a second apart. */
export function reads(files) {
  return [...files].map((file, at) => ({ time: START + at, file }));
}
