import type { RequestSummary } from '../analysis/request-summary.js';

export function requestTables(_summary: RequestSummary, _useColour: boolean): string {
  return '';
}
