import { fileClasses } from './file-classes.js';
import type { PartKind } from './part.js';

/** Order gives each part its file names, so a new one goes last. */
export const PART_KINDS: readonly PartKind[] = [fileClasses];
