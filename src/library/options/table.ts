import type { Fields } from '../../support/documents.js';
import { InputError } from '../../support/errors.js';
import { printable } from '../../support/printable.js';
import type { ValueKind } from './values.js';

/** The options of a function and its command, by the names that the function's own code uses. */
export type OptionTable = Record<string, ValueKind<unknown, unknown>>;

/** The options once they have been read. One that was not given is absent. */
export type Checked<Table extends OptionTable> = {
  [Name in keyof Table]?: Awaited<ReturnType<Table[Name]['read']>>;
};

/** What a program may pass: each option under its own name or its flag's. */
export type Given<Table extends OptionTable> = {
  [Name in keyof Table as
    | Name
    | (Table[Name] extends { flag: infer Flag extends string } ? Flag : never)]?: Table[Name]['given'];
};

export function namesIn(table: OptionTable): string[] {
  return Object.entries(table).flatMap(([name, { flag }]) => (flag ? [name, flag] : name));
}

/** Reads the options that `table` has from a program's object. An option's own name wins over its flag's. */
export function readOptions<Table extends OptionTable>(table: Table, given: Fields): Promise<Checked<Table>> {
  return read(table, (name, flag) => {
    const used = isGiven(given[name]) || !isGiven(given[flag]) ? name : flag;
    return [used, given[used]];
  });
}

/** Reads the same options from a command's flags, so that the two are checked alike. */
export function readFlagValues<Table extends OptionTable>(table: Table, flags: Fields): Promise<Checked<Table>> {
  return read(table, (_name, flag) => [flagOf(flag), flags[flagOf(flag).slice(2)]]);
}

/** The flag that a name in camel case stands for. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The error of an option's value, with the option's name in front. */
export function naming(name: string, error: unknown): unknown {
  if (!(error instanceof InputError) || error.message.startsWith(`${name} `)) return error;
  const [first, ...rest] = error.lines ?? [error.message];
  return new InputError([`${name}: ${first}`, ...rest], { cause: error });
}

/** No error, since a program may pass one object to several functions. */
export function warnOfOption(message: string): void {
  process.emitWarning(printable(message), { code: 'FILETIDE_OPTION' });
}

export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

async function read<Table extends OptionTable>(
  table: Table,
  find: (name: string, flag: string) => [shownAs: string, value: unknown],
): Promise<Checked<Table>> {
  const options: Fields = {};
  for (const [name, kind] of Object.entries(table)) {
    const [shownAs, value] = find(name, kind.flag ?? name);
    try {
      if (isGiven(value)) options[name] = await kind.read(value);
    } catch (error) {
      throw naming(shownAs, error);
    }
  }
  return options as Checked<Table>;
}
