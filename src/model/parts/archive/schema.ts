import { type Static, Type } from '@sinclair/typebox';
import { Choice, Closed, NonNegative, Positive, Share } from '../../../support/schema.js';
import { DistributionField } from '../../distributions/distribution.js';

const count = (description: string) => Type.Integer({ minimum: 1, description });
const between = (minimum: number, maximum: number, description: string) =>
  Type.Number({ minimum, maximum, description });

const CatalogueSchema = Closed(
  {
    usersPerProject: count('There is a project for every so many users, so the catalogue scales with them.'),
    startingFiles: count('Files in each project at the start.'),
    ingestPerDay: Type.Optional(NonNegative('Files added to each project on a mean day. 0 unless given.')),
    filesPerVolume: count('Files on a full volume. A volume holds files of one project, in order of ingest.'),
    size: DistributionField('The size of a file, in size units. It is rounded up to whole bytes.'),
    skew: Type.Optional(
      between(1, 20, 'How strongly requests favour the front of the catalogue. 1, the least, unless given.'),
    ),
  },
  'The files that all users share, in projects and on volumes.',
);

const RequestsSchema = Closed(
  {
    burstsPerDay: between(0, 100_000, 'Bursts of new requests that a mean user starts on a mean day.'),
    perBurst: Type.Optional(
      between(1, 1000, 'The mean of the geometric number of requests in a burst. 1 unless given.'),
    ),
    gap: Type.Optional(DistributionField('Days from one request of a burst to the next. 0.01 unless given.')),
    files: DistributionField('Files in a request, rounded up.'),
    volumes: Type.Optional(
      DistributionField('Volumes in a request, rounded up; at most its files or those of the project. 1 unless given.'),
    ),
  },
  "New requests, which are the steady part of a file's references.",
);

const RepeatsSchema = Closed(
  {
    chance: between(0, 0.99, 'The chance that a burst, new or repeated, is repeated later.'),
    delay: DistributionField('Days from a burst to its repeat.'),
    sameUser: Type.Optional(Share('The share of repeats that come from the first user. 1 unless given.')),
    fileShare: Type.Optional(Share('The chance that a repeat includes a file of the mean size. 1 unless given.')),
    sizeExponent: Type.Optional(
      between(-4, 4, "That chance is multiplied by the file's size over the mean size, to this power. 0 unless given."),
    ),
  },
  "Bursts that ask again for the files of an earlier one, which are the bursty part of a file's references.",
);

const GrowthSchema = Closed(
  {
    startingShare: Share('The share of the users who are there at the start.'),
    days: Positive('The others join at an even pace over this many days.'),
  },
  'A user community that grows. Without it, all users are there from the start.',
);

export const ArchiveSchema = Closed(
  {
    catalogue: CatalogueSchema,
    requests: RequestsSchema,
    repeats: Type.Optional(RepeatsSchema),
    growth: Type.Optional(GrowthSchema),
    rows: Type.Optional(
      Choice(
        ['requests', 'ingest', 'catalogue'],
        'What the trace carries: the reads of requests; those and a `create` row for each file ingested; or both and a `present` row for each starting file. requests unless given.',
      ),
    ),
  },
  'A scientific archive: users ask for many files at once from a shared, growing catalogue.',
);
export type Archive = Static<typeof ArchiveSchema>;
