import { it } from 'vitest';
import { expectAgreement, networks } from './agreement.js';

// The ends of the range, with half the shipped users. The system tests go through the sizes between.
it.each(networks([2, 32]))('%s with %i sites and locality %d agrees with the analysis', (name, sites, locality) =>
  expectAgreement(name, sites, locality, 8),
);
