import { Closed } from '../../../support/schema.js';

export const ArchiveSchema = Closed({}, 'Reserved.');
