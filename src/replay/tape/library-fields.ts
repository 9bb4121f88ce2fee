import { type Static, Type } from '@sinclair/typebox';
import { InputError } from '../../support/errors.js';
import { Choice, Closed } from '../../support/schema.js';
import { parseDuration, parseSize } from '../../support/units.js';
import { type LibrarySpec, MOST_DRIVES } from './library-spec.js';

const measured = (description: string) =>
  Type.Optional(Type.Unsafe<string | number>({ type: ['string', 'number'], description }));

export const LibraryFields = Closed(
  {
    drives: Type.Integer({ minimum: 1, maximum: MOST_DRIVES, description: 'How many volumes can be in use at once.' }),
    volumeSize: measured('What a volume holds; 18TB unless given.'),
    load: measured('The time to bring a volume to an empty drive and make it ready; 0 unless given.'),
    locate: measured('The time to wind to a file; 0 unless given.'),
    unload: measured('The time to rewind a volume and put it away; 0 unless given.'),
    order: Type.Optional(
      Choice(
        ['arrival', 'volume'],
        "arrival, the default, serves the earliest job first. volume finishes a mounted volume's queue first.",
      ),
    ),
  },
  'The drives that recalls from this tier, and writes to it, queue for.',
);

type ReadField = (path: string, value: string | number | undefined, parse: (text: string) => number) => number;

/** `read` parses one field and notes any fault under its path. */
export function libraryOf(fields: Static<typeof LibraryFields>, path: string, read: ReadField): LibrarySpec {
  const seconds = (field: 'load' | 'locate' | 'unload') => read(`${path}.${field}`, fields[field], parseDuration);
  return {
    drives: fields.drives,
    volumeSize: read(`${path}.volumeSize`, fields.volumeSize ?? '18TB', parseVolumeSize),
    load: seconds('load'),
    locate: seconds('locate'),
    unload: seconds('unload'),
    order: fields.order ?? 'arrival',
  };
}

function parseVolumeSize(text: string): number {
  const bytes = parseSize(text);
  if (bytes > 0) return bytes;
  throw new InputError('a volume of 0 bytes holds nothing. Write its size, like 18TB.');
}
