import { type Static, Type } from '@sinclair/typebox';
import { Closed, NonNegative, Share } from '../../../support/schema.js';
import { DistributionField } from '../../distributions/distribution.js';

export const RunsSchema = Closed(
  {
    count: Type.Integer({ minimum: 1, maximum: 1_000_000, description: 'How many runs each user has.' }),
    length: DistributionField('The files in a run, rounded up. Each run draws its own length once.'),
    referencesPerDay: NonNegative('References that a mean user makes on a mean day, stray ones included.'),
    size: DistributionField('The size of a file, in size units. It is rounded up to a whole number of them.'),
    skew: Type.Optional(
      Type.Number({
        minimum: 0,
        maximum: 4,
        description: "A user's kth run is started in proportion to k to the power of minus this. 0 unless given.",
      }),
    ),
    stability: Type.Optional(
      DistributionField(
        'The chance, up to 1, that a run goes on to its next file and is not broken off. Each run draws its own once. 1 unless given.',
      ),
    ),
    noise: Type.Optional(
      Share(
        "The chance that a reference in a run is followed by a stray one to any of the user's files. 0 unless given.",
      ),
    ),
    drift: Type.Optional(
      Type.Number({
        minimum: 0,
        maximum: 10,
        description: 'How often a day each file trades places for good with another of its run. 0 unless given.',
      }),
    ),
    gapSeconds: Type.Optional(
      Type.Number({
        minimum: 0.001,
        description: 'The mean time between the references of a run. 0.1 unless given.',
      }),
    ),
    writeShare: Type.Optional(Share('The share of references that are writes. 0 unless given.')),
  },
  'Runs of files that tend to be referenced one after another, as a program or a build does.',
);
export type Runs = Static<typeof RunsSchema>;

export function withDefaults(runs: Runs): Required<Runs> {
  return { skew: 0, stability: 1, noise: 0, drift: 0, gapSeconds: 0.1, writeShare: 0, ...runs };
}
