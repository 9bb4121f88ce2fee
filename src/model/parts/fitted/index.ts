import type { PartKind } from '../part.js';

export const fitted: PartKind = { field: 'fitted', columns: () => [], peakFiles: () => 0, create: () => [] };
