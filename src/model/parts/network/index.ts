import type { PartKind } from '../part.js';

export const network: PartKind = { field: 'network', columns: () => [], peakFiles: () => 0, create: () => [] };
