import type { Trace } from '../trace/trace.js';

export type RequestSummary = Record<string, never>;

export async function summariseRequests(_trace: Trace): Promise<RequestSummary | null> {
  return null;
}
