import { Closed } from '../../support/schema.js';

export const HierarchySchema = Closed({}, 'Reserved.');
