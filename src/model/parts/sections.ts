import { Type } from '@sinclair/typebox';
import { FileClassesSchema } from './file-class-schema.js';

/** The optional sections of a profile that make or shape events. */
export const SECTIONS = {
  classes: Type.Optional(FileClassesSchema),
};
