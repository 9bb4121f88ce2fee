import { Closed } from '../../../support/schema.js';

export const RunsSchema = Closed({}, 'Reserved.');
