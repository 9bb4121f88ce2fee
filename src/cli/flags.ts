// Makes oclif's flags from rows of options, and has the rows that only commands take.
import { Flags, type Interfaces } from '@oclif/core';
import { excluding, flagOf, inGroup, type Option, type OptionTable, option } from '../library/options/table.js';
import { file, text, yesOrNo } from '../library/options/values.js';
import { InputError } from '../support/errors.js';

/** What a flag gives: true or false, its text, or the texts of its uses. */
type FlagValue<Row extends Option> = Row extends { repeats: true }
  ? string[]
  : boolean extends Row['given']
    ? boolean
    : Extract<Row['given'], string>;

type AlwaysThere = { flagDefault: string };

/** A command's flags by their options' names, unconverted, so that they can be handed to the library as they are. */
export type FlagValues<Table extends OptionTable> = {
  [Name in keyof Table as Table[Name] extends { help: string } ? Name : never]?: FlagValue<Table[Name]>;
} & { [Name in keyof Table as Table[Name] extends AlwaysThere ? Name : never]: FlagValue<Table[Name]> };

export function flagsOf(table: OptionTable): Interfaces.FlagInput {
  const flags: Interfaces.FlagInput = {};
  for (const [name, row] of Object.entries(table)) {
    const { help: description, helpGroup, helpValue, char, hidden, allowNo, choices, repeats } = row;
    if (description === undefined) continue;
    const shared = { description, helpGroup, char, hidden };
    const valued = { ...shared, helpValue, options: choices };
    flags[flagOf(name).slice(2)] = row.isSwitch
      ? Flags.boolean({ ...shared, allowNo })
      : repeats
        ? // Each use takes one value, so a trace's path may follow it.
          Flags.string({ ...valued, multiple: true, multipleNonGreedy: true })
        : Flags.string({ ...valued, default: row.flagDefault });
  }
  return flags;
}

export const OUTPUT_FLAGS = inGroup('output', {
  json: option(yesOrNo, 'Print the results as JSON.', { conflict: excluding({ csv: '' }) }),
  csv: option(yesOrNo, 'Print the results as CSV.'),
  all: option(yesOrNo, 'Show every caution, and on a terminal every row and column.'),
});

export type OutputForm = FlagValues<typeof OUTPUT_FLAGS>;

export const traceOutput = option(
  file,
  'The file to write, or - for standard output. Its ending chooses the format, and .gz compresses.',
  { char: 'o', flagDefault: '-' },
);

/** For a command that a sample would mislead. The flag is left out of its help, and says `why` when it is given. */
export function refusedSample(why: string) {
  const read = (): string => {
    throw new InputError(`this command cannot work on a sample, since ${why}`);
  };
  return option({ ...text, read }, '', { hidden: true });
}
