import { type Static, Type } from '@sinclair/typebox';
import { Closed, NonNegative, Positive, Share } from '../../../../support/schema.js';
import { count, table } from '../schema-fields.js';

const shares = (description: string) => Type.Array(Share('A share.'), { minItems: 1, description });
const hours = (description: string) =>
  Type.Array(NonNegative('A relative load.'), { minItems: 24, maxItems: 24, description });

const SplitSchema = Closed(
  {
    seconds: count('The length of a span of time.'),
    events: count('The fewest events in it for which this row holds.'),
    first: table("The thousandths of the span's events that fall into its first half."),
  },
  'How the events of a span of time divide between its halves.',
);
export type Split = Static<typeof SplitSchema>;

const BURSTS = {
  splits: Type.Optional(
    Type.Array(SplitSchema, { description: 'The bursts within a step of the load. It is even unless given.' }),
  ),
  mostInSecond: Type.Optional(count('The most events that a second has. Any number unless given.')),
};

const OpLoadSchema = Closed(
  {
    events: Type.Array(NonNegative('A number of events.'), { description: 'Its events in each step of the load.' }),
    hours: hours('Its load in each hour of the day, in UTC. It avoids the hours that have none.'),
    ...BURSTS,
  },
  'When one operation happens.',
);

const OpLoadsSchema = Closed(
  {
    read: Type.Optional(OpLoadSchema),
    write: Type.Optional(OpLoadSchema),
    create: Type.Optional(OpLoadSchema),
    delete: Type.Optional(OpLoadSchema),
  },
  'For operations that keep different hours, as backups and restores do.',
);
export type OpLoad = Static<typeof OpLoadSchema>;

const StepsSchema = Closed(
  {
    again: Type.Optional(shares('To a file that this user was the last to use.')),
    habit: Type.Optional(shares('To the file that followed this one last time.')),
    alike: Type.Optional(shares('To a file that was idle about as long as this one, or is new as well.')),
    companion: Type.Optional(shares('To a file that was last used together with this one.')),
    companionHabit: Type.Optional(shares('To such a file that also followed this one last time.')),
    folder: Type.Optional(shares('To a file in the same folder.')),
  },
  "The shares of the steps from a user's file to the next. The first of each is from a new file, and the others from one that was idle for 1, 2, 4, 8 and so on events.",
);
export type Steps = Static<typeof StepsSchema>;

const AllStepsSchema = Closed(
  {
    habit: Type.Optional(Share('To the file that followed last time.')),
    folder: Type.Optional(Share('To a file in the same folder.')),
    again: Type.Optional(Share('To a file that this user was the last to use.')),
  },
  'The shares of all steps together. Where one band of `steps` falls short, the others make up for it.',
);

const UserKindSchema = Closed(
  {
    users: count('How many users are of this kind.'),
    sessions: Type.Number({ minimum: 1, description: 'The mean sessions of one.' }),
    events: table("A session's events."),
    returns: Type.Optional(table("The seconds from one of a user's sessions to the next.")),
  },
  'Users who come about as often.',
);
export type UserKind = Static<typeof UserKindSchema>;

const UsersSchema = Closed(
  {
    opened: Type.Array(NonNegative('A number of sessions.'), {
      minItems: 1,
      description: 'The sessions that begin in each step of the load.',
    }),
    mostOpened: Type.Optional(count('The most sessions that begin within ten minutes. Any number unless given.')),
    opens: shares('The share of events that begin a session, by the pause before them.'),
    stays: shares('The share of the other events whose user is that of the event before, likewise.'),
    pauses: table("The seconds between a session's events, where those of others came between."),
    kinds: Type.Array(UserKindSchema, { minItems: 1, description: 'The kinds of users.' }),
    ownReach: Type.Optional(
      Positive('Files stay with their users, who may take their own events from so many events ahead.'),
    ),
    ownFolders: Type.Optional(Type.Boolean({ description: 'With `ownReach`: the files of a folder have one user.' })),
  },
  'Whose sessions the events are in.',
);
export type SessionUsers = Static<typeof UsersSchema>;

export const SessionsSchema = Closed(
  {
    reach: Type.Integer({
      minimum: 1,
      maximum: 256,
      description: 'A session takes its next file from among so many events.',
    }),
    ...BURSTS,
    hours: Type.Optional(hours('For steps of whole days: the load in each hour of the day, in UTC.')),
    byOp: Type.Optional(OpLoadsSchema),
    allSteps: AllStepsSchema,
    steps: StepsSchema,
    interruptedSteps: Type.Optional(StepsSchema),
    users: Type.Optional(UsersSchema),
  },
  "Bursts, users' sessions, and how one file leads to the next. It has shares and quantiles only, and no file or user.",
);
export type Sessions = Static<typeof SessionsSchema>;
