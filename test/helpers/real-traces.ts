import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { TestRunner } from 'vitest';
import { ROOT } from './cli.js';

/** Public traces that belong to others, and so live outside the repository. Only system tests read them. */
const TRACES = process.env.FILETIDE_TRACES || join(ROOT, '../shared/traces');

/** A folder that was named must be there, and so must every trace in a folder that is there. */
export const HAS_REAL_TRACES = Boolean(process.env.FILETIDE_TRACES) || existsSync(TRACES);

/** Call it within a test. On a machine without the traces, it skips that test. */
export function realTrace(name) {
  if (!HAS_REAL_TRACES) TestRunner.getCurrentTest()?.context.skip('needs the public traces');
  const path = join(TRACES, name);
  if (!existsSync(path)) throw new Error(`${path} is missing. Set FILETIDE_TRACES to the folder that holds it.`);
  return path;
}
