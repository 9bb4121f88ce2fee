import type { Recipe } from './fit-classes.js';

/** Ways to group files, in the order in which they are tried. The first suits most traces. */
export const RECIPES: readonly Recipe[] = [
  { features: {}, bytes: 1, mostPhases: 6 },
  // Scans and phases: when files are used.
  { features: { start: 3, middle: 2, end: 3 }, bytes: 2, mostPhases: 8 },
  // Steady traffic: how often, and how large.
  { features: { start: 0.3, middle: 0.1, end: 0.3, events: 2, size: 2 }, bytes: 1, mostPhases: 1 },
  // A few large files that sweep the disk.
  { features: { size: 2, start: 2, end: 2 }, bytes: 6, mostPhases: 12 },
  // Loops, whose exact lengths put cliffs in the curves.
  { features: { span: 3, shortGaps: 3, longGaps: 3 }, bytes: 0.5, mostPhases: 4 },
  // A few busy files.
  { features: { middle: 2 }, bytes: 0.3, mostPhases: 24 },
];
