import { Closed } from '../../../support/schema.js';

export const FittedSchema = Closed({}, 'Reserved.');
