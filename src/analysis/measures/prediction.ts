import type { MeasureFamily } from './measure.js';

export const prediction: MeasureFamily = { measures: {}, measure: async () => [] };
