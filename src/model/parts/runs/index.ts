import type { PartKind } from '../part.js';

export const runs: PartKind = { field: 'runs', columns: () => [], peakFiles: () => 0, create: () => [] };
