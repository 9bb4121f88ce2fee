import type { MeasureFamily } from './measure.js';

export const archive: MeasureFamily = { measures: {}, measure: async () => [] };
