import { Closed } from '../../../support/schema.js';

export const NetworkSchema = Closed({}, 'Reserved.');
