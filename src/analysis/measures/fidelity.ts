import type { MeasureFamily } from './measure.js';

export const fidelity: MeasureFamily = { measures: {}, measure: async () => [] };
