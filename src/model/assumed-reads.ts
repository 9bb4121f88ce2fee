import { type Static, Type } from '@sinclair/typebox';
import { raiseCaution } from '../support/running-call.js';
import { Choice, Closed } from '../support/schema.js';

const factor = (description: string) => Type.Optional(Type.Number({ minimum: 1, maximum: 1000, description }));

export const AssumedReadsSchema = Closed(
  {
    from: Choice(
      ['idle-times', 'template'],
      "Where the read rates come from: a listing's idle times, or another site and assumptions.",
    ),
    recalls: factor('The recalls may be so many times more or fewer. 2 from idle times and 4 from a template.'),
    references: factor(
      'Likewise all references, of which a miss ratio is a share. 10 from idle times and 30 from a template.',
    ),
    idleTimes: factor(
      'Likewise how long the files of `classes` and `listed` lie idle, which moves the disk that a rule keeps. 1 from idle times and 3 from a template.',
    ),
    cold: factor(
      'Likewise the odds that a file of `classes` is never read, or cold at the start. 1 from idle times and 4 from a template.',
    ),
    note: Type.Optional(Type.String({ description: 'What is assumed, in a sentence. It opens the caution.' })),
  },
  'The read rates are not from a log. Answers then carry a caution, and ranges that allow for these factors.',
);
export type AssumedReads = Static<typeof AssumedReadsSchema>;

/** Idle times show when a file was last read, but not how often, so they say little of all references. */
const DEFAULTS = {
  'idle-times': {
    recalls: 2,
    references: 10,
    idleTimes: 1,
    cold: 1,
    note: 'Read rates are inferred from idle times, not taken from a log.',
  },
  template: {
    recalls: 4,
    references: 30,
    idleTimes: 3,
    cold: 4,
    note: 'Read rates are assumed, not taken from a log.',
  },
};

/** Each factor should hold the truth nine times in ten. */
export function errorFactorsOf({
  from,
  recalls,
  references,
  idleTimes,
  cold,
  note,
}: AssumedReads): Required<AssumedReads> {
  const usual = DEFAULTS[from];
  return {
    from,
    recalls: recalls ?? usual.recalls,
    references: references ?? usual.references,
    idleTimes: idleTimes ?? usual.idleTimes,
    cold: cold ?? usual.cold,
    note: note ?? usual.note,
  };
}

export function cautionOfAssumedReads(assumed: AssumedReads | undefined): void {
  if (!assumed) return;
  const { note, recalls, references } = errorFactorsOf(assumed);
  raiseCaution({ kind: 'assumed-reads', detail: note, recalls, references });
}
