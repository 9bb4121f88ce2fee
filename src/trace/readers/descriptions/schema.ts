import { type Static, Type } from '@sinclair/typebox';
import { Choice, Closed } from '../../../support/schema.js';
import { DATE_ORDERS, OP_MEANINGS, ROLES, TABLE_KINDS, TIME_UNITS } from '../options.js';

const Text = (description: string) => Type.String({ minLength: 1, description });
const Texts = (description: string) =>
  Type.Unsafe<string | string[]>({
    type: ['string', 'array'],
    minLength: 1,
    minItems: 1,
    items: { type: 'string', minLength: 1 },
    description,
  });
const Table = <Value>(values: object, description: string) =>
  Type.Unsafe<Record<string, Value>>({ type: 'object', additionalProperties: values, description });

const VALUE =
  'A field, a template such as "{host}/{key|url}", or = and a fixed text. Of a list, the first whose fields all have values.';
const Columns = (description: string) =>
  Type.Unsafe<Partial<Record<(typeof ROLES)[number], string | string[]>>>(
    Closed(Object.fromEntries(ROLES.map((role) => [role, Type.Optional(Texts(VALUE))])), description),
  );
const Tests = (description: string) => Table<string>({ type: 'string' }, description);

const Rule = Closed(
  {
    when: Type.Optional(Tests('For each field or template, a regular expression. All must match.')),
    unless: Type.Optional(Tests('Likewise. The rule does not apply if all of these match.')),
    skip: Type.Optional(Text('Leaves the record out, for this reason.')),
    refuse: Type.Optional(Text('Stops the run, with this message.')),
    op: Type.Optional(Choice(['read', 'write', 'create', 'delete'], 'The operation, whatever the op column says.')),
    partial: Type.Optional(Type.Boolean({ description: 'The bytes moved may be only a part of the file.' })),
    complete: Type.Optional(
      Type.Boolean({ description: 'The length is that of a whole answer, so a smaller one is believed at once.' }),
    ),
    columns: Type.Optional(Columns('Other fields for roles that the format has.')),
  },
  'An exception for some records.',
);

const Sample = Closed(
  {
    lines: Type.Array(Type.String(), { minItems: 1, description: 'The lines of a small input.' }),
    fileName: Type.Optional(Text('Its name, where that matters.')),
    columns: Type.Optional(Text('What --columns must say for it.')),
    events: Type.Array(Type.String(), { description: 'The lines that "filetide convert" makes of it, header first.' }),
  },
  'An input and its right reading.',
);

export const FormatSchema = Closed(
  {
    $schema: Type.Optional(Text('Where an editor finds this schema.')),
    description: Type.Optional(Text('What writes this format.')),
    kind: Type.Optional(
      Choice(TABLE_KINDS, 'A log has a record for each event, a listing for each file. Default: log.'),
    ),
    confirmed: Type.Optional(
      Closed(
        {
          against: Choice(
            ['docs', 'real file', 'nothing'],
            "The vendor's own docs or source, real output, or neither.",
          ),
          note: Text('What was checked, and what was not.'),
        },
        'How far this description can be trusted.',
      ),
    ),
    recognise: Type.Optional(
      Closed(
        {
          line: Type.Optional(Text('A regular expression that its records match. Default: its pattern.')),
          fields: Type.Optional(
            Type.Array(Text('A field, or several joined by | of which one will do.'), {
              description: 'The fields that its header or its objects must have.',
            }),
          ),
        },
        'How a shipped format is told from the content.',
      ),
    ),
    pattern: Type.Optional(Texts('For lines of text: regular expressions whose named groups are the fields.')),
    heading: Type.Optional(Text('Beside a pattern: a line whose named groups hold for the lines below it.')),
    otherLines: Type.Optional(Tests('Beside a pattern: lines that are no records, as a reason and an expression.')),
    shape: Type.Optional(Text('Beside a pattern: how a line reads, for messages.')),
    delimiter: Type.Optional(
      Type.String({ minLength: 1, maxLength: 1, description: 'For a table. Default: guessed.' }),
    ),
    fields: Type.Optional(Type.Array(Text('A name.'), { minItems: 1, description: 'For a table without a header.' })),
    json: Type.Optional(Choice(['objects', 'ncdu'], 'For JSON: objects, one a line or in a list, or an ncdu tree.')),
    records: Type.Optional(
      Text('Beside json: the field of the outer object that lists the records, or several joined by |.'),
    ),
    extract: Type.Optional(Tests('For a field, a regular expression whose named groups become further fields.')),
    columns: Columns(
      'The field for each role. $line is the whole line of a pattern, and $input the path of the input.',
    ),
    ops: Type.Optional(
      Table<(typeof OP_MEANINGS)[number]>(
        { enum: OP_MEANINGS },
        'What words in the op column mean, in any letter case.',
      ),
    ),
    otherOps: Type.Optional(Choice(['usual', 'skip'], 'Other words have their usual meaning, or are left out.')),
    rules: Type.Optional(Type.Array(Rule, { description: 'All that match apply, in order, until one skips.' })),
    identity: Type.Optional(
      Texts(
        'Records of the same time that agree in this are one, delivered twice. In a listing, what tells versions apart.',
      ),
    ),
    timeUnit: Type.Optional(Choice(TIME_UNITS, 'The unit of times that are numbers.')),
    sizeUnit: Type.Optional(Type.Integer({ minimum: 1, description: 'The bytes in a unit of size, such as 512.' })),
    dateOrder: Type.Optional(Choice(DATE_ORDERS, 'Whether the day or the month comes first.')),
    unordered: Type.Optional(Type.Boolean({ description: 'Records come in any order, and are always sorted.' })),
    hint: Type.Optional(Text('What to tell the user when a listing has no size.')),
    samples: Type.Optional(
      Type.Array(Sample, { description: 'Inputs with their right reading, which the tests of a shipped format run.' }),
    ),
  },
  'How to read a log or a listing.',
);

export type Description = Static<typeof FormatSchema>;
export type RuleDescription = Static<typeof Rule>;

/** A description, and what messages call it. */
export interface Format extends Description {
  name: string;
}
