import { DAY, MONDAY, times } from './samples.js';

export const DEGENERATE_TRACES = {
  empty: [],
  'one event': [{ time: MONDAY, file: 'a', size: 5 }],
  'one delete': [{ time: MONDAY, op: 'delete', file: 'a' }],
  'one timestamp': times(500, (step) => ({ time: MONDAY, file: step % 20, size: 1 + (step % 20) ** 3, user: 1 })),
  'equal sizes': times(500, (step) => ({ time: MONDAY + step * step, file: step % 40, size: 4096 })),
  'empty files': times(50, (step) => ({ time: MONDAY + step, op: 'create', file: step % 9, size: 0 })),
  'the largest sizes': times(50, (step) => ({ time: MONDAY + step, file: step, size: 2 ** (53 - step) })),
  'a scan without times': times(50, (file) => ({ time: MONDAY, op: 'present', file, size: file })),
  'a metronome': times(100, (step) => ({ time: step * 10 - 500, file: 'a' })),
  'ten years apart': [0, 3653].map((day) => ({ time: MONDAY + day * DAY, file: 'a', size: 5 })),
  'a million years apart': [0, 365e6].map((day) => ({ time: MONDAY + day * DAY, file: 'a', size: 5 })),
};
