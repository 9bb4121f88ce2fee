import type { PartKind } from '../part.js';

export const archive: PartKind = { field: 'archive', columns: () => [], peakFiles: () => 0, create: () => [] };
