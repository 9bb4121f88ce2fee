import type { MeasureFamily } from './measure.js';

export const replication: MeasureFamily = { measures: {}, measure: async () => [] };
