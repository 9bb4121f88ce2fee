import { type Static, Type } from '@sinclair/typebox';
import { Choice, Closed, Share } from '../../../support/schema.js';
import { DistributionField } from '../../distributions/distribution.js';
import { VisitOrder } from '../../groups/visit-schema.js';

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
/** A dataset's files are numbered within their names. */
const MOST_DATASET_FILES = 100_000_000;

const text = (description: string) => Type.Optional(Type.String({ description }));
/** A bare number passes here, so that the error can say which units there are. */
const duration = (description: string) =>
  Type.Optional(Type.Unsafe<string | number>({ type: ['string', 'number'], description }));
const count = (maximum: number, description: string) => Type.Integer({ minimum: 1, maximum, description });
const byName = <Item>(item: object, description: string) =>
  Type.Unsafe<Record<string, Item>>({ type: 'object', additionalProperties: item, minProperties: 1, description });

const PLACE = {
  folder: text('The folder that holds the files, such as backups/full. The name unless given.'),
  extension: text("The files' extension, such as tar. None unless given."),
};

const WritesSchema = Closed(
  {
    files: Type.Optional(DistributionField('The files that a run creates, rounded up. 1 unless given.')),
    size: DistributionField("The size of a file, in size units. A user's activity multiplies it."),
    keepFor: duration("A run's files are deleted this long after it ends, such as 28d."),
    keepLast: Type.Optional(
      count(100_000, "A run's files are deleted once so many later runs have ended. With keepFor, both must be past."),
    ),
    ...PLACE,
  },
  'What a run creates, after its reads. Without keepFor or keepLast, the files stay.',
);
export type Writes = Static<typeof WritesSchema>;

const ReadSchema = Closed(
  {
    order: Type.Optional(VisitOrder),
    share: Type.Optional(
      Type.Number({
        minimum: 1e-6,
        maximum: 1,
        description: 'The share of the files that a run reads. 1 unless given.',
      }),
    ),
    last: Type.Optional(
      Type.Unsafe<number | 'all'>({
        type: ['integer', 'string'],
        minimum: 1,
        description: 'Of a job: how many of its latest runs, or `all` that are kept. 1 unless it or `since` is given.',
      }),
    ),
    since: text(
      'Of a job: only its runs after the latest run of this other job, as incrementals follow a full backup.',
    ),
  },
  'What a run reads of one dataset, or of the files that one job has written.',
);
export type Read = Static<typeof ReadSchema>;

const JobSchema = Closed(
  {
    description: text('What it does.'),
    every: duration('The period, such as 15min, 6h or 2w. 1d unless given.'),
    at: text('The UTC time of day of a run, such as 01:00. The others are whole periods from it. 00:00 unless given.'),
    weekdays: Type.Optional(
      Type.Array(Choice(WEEKDAYS, 'A day of the week.'), {
        minItems: 1,
        uniqueItems: true,
        description: 'It runs only on these days, such as [sat, sun].',
      }),
    ),
    monthDays: Type.Optional(
      Type.Array(count(31, 'A day of the month.'), {
        minItems: 1,
        uniqueItems: true,
        description: 'It runs only on these days of a month, such as [1, 15].',
      }),
    ),
    chance: Type.Optional(Share('The chance that a run which is due takes place. 1 unless given.')),
    spread: duration('A run starts at a random moment up to this long after it is due. 0 unless given.'),
    takes: duration(
      "A run's reads and writes are spaced evenly over this time. A tenth of the period, up to 1h, unless given.",
    ),
    shared: Type.Optional(
      Type.Boolean({
        description: 'All users make one run together, and take its files in turn. Otherwise each has its own.',
      }),
    ),
    ranFor: duration(
      'How long it has run before the start. For ever unless given, or 0 if it writes files that are never deleted.',
    ),
    reads: Type.Optional(
      byName<Read>(ReadSchema, 'What a run reads, by the name of a dataset or a job, in this order.'),
    ),
    daysBack: Type.Optional(
      DistributionField(
        "A run reads other jobs' files as of so many days ago, if they are still kept. 0 unless given.",
      ),
    ),
    writes: Type.Optional(WritesSchema),
  },
  'Work that is done by the clock.',
);
export type JobSpec = Static<typeof JobSchema>;

const DatasetSchema = Closed(
  {
    description: text('What it holds.'),
    files: count(MOST_DATASET_FILES, 'How many files it has, for any number of users.'),
    size: DistributionField('The size of a file, in size units.'),
    age: Type.Optional(DistributionField('The age of a file at the start, in days. Unknown unless given.')),
    filesPerFolder: Type.Optional(count(MOST_DATASET_FILES, 'The files in each subfolder. 1,000 unless given.')),
    ...PLACE,
  },
  'Files that are there at the start, and that all users share.',
);
export type DatasetSpec = Static<typeof DatasetSchema>;

export const JobsSchema = byName<JobSpec>(JobSchema, 'Scheduled jobs, such as backups, builds and training, by name.');
export const DatasetsSchema = byName<DatasetSpec>(DatasetSchema, 'Data that all users share and jobs read, by name.');
