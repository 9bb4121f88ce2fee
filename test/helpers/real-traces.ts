import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './cli.js';

/** Public traces that belong to others, and so live outside the repository. Only system tests read them. */
export const TRACES = process.env.FILETIDE_TRACES ?? join(ROOT, '../shared/traces');

export function realTrace(name) {
  const path = join(TRACES, name);
  if (!existsSync(path)) throw new Error(`${path} is missing. Set FILETIDE_TRACES to the folder that holds it.`);
  return path;
}
