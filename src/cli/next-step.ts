// Turns the parser's errors into plain words, with what to try next.
import { existsSync } from 'node:fs';
import { type Command, Errors } from '@oclif/core';
import { InputError, messageOf, nearest, quoted, suggest } from '../support/errors.js';
import { packagePath } from '../support/package-files.js';

/** What other tools call a thing, and filetide's flags for it. */
const OTHER_WORDS: readonly [RegExp, ...string[]][] = [
  [/size|disk|cache/, 'capacity'],
  [/algo|evict|strategy/, 'policy'],
  [/hit|target/, 'miss-ratio'],
  [/latency|wait|^p\d/, 'access-time', 'tail-access-time'],
  [/tier|storage|class|price|cost/, 'hierarchy'],
  [/^out|(?<!pro)file/, 'output', 'report', 'csv'],
  [/html|chart|plot/, 'report'],
  [/verbose|full|wide|long/, 'all'],
  [/format/, 'input-format', 'json', 'csv'],
  [/scale|clients/, 'users'],
];
const MOST_SUGGESTED = 3;
const MOST_OWNERS = 4;

const nameOf = ({ id }: { id: string }) => id.replaceAll(':', ' ');

/** The lines to print. `commands` are all that there are. */
export function explain(error: Error, id: string, commands: readonly Command.Cached[]): string[] {
  const message = error.message.replace(/\s*See more help with --help\s*$/, '');
  if (error instanceof InputError)
    return error.lines && error.lines.length > 1 ? [...error.lines] : [message, ...whereExamplesAre(message)];
  if (!(error instanceof Errors.CLIError)) return [`${messageOf(error)} (Set FILETIDE_DEBUG=1 to see where.)`];
  const command = commands.find((other) => other.id === id);
  // oclif puts each of several faults on an indented line.
  const faults = (command ? reworded(message, command, commands) : message).replaceAll('\n  ', ' ');
  return [faults, `See "filetide ${nameOf({ id })} --help".`];
}

/** The manual's commands name examples/, which an installed package has in a folder of its own. */
function whereExamplesAre(message: string): string[] {
  const [, path] = /(?:^| |\.\/)(examples(?:\/\S*)?): no such file or folder/.exec(message) ?? [];
  if (!path || !existsSync(packagePath(path))) return [];
  return [`That example comes with filetide. Copy the folder ${packagePath('examples')} here.`];
}

function reworded(message: string, command: Command.Cached, commands: readonly Command.Cached[]): string {
  const [, unknown] = /^Nonexistent flags?: (-[^\s,=]+)/.exec(message) ?? [];
  if (unknown) return unknownFlag(unknown, command, commands);
  const [, flag, given, choices] = /^Expected (--[\w-]+)=(.*) to be one of: (.*)/.exec(message) ?? [];
  if (flag) return `${flag} cannot be ${quoted(given)}.${suggest(given, choices.split(', '))}`;
  const missing = Object.values(command.args).find(({ required }) => required);
  if (missing && /^Missing \d required arg/.test(message))
    return `${nameOf(command)} needs ${missing.name.toUpperCase()}. ${missing.description}`;
  return message.replace(/^The following errors? occurred:\s*/, '');
}

function unknownFlag(typed: string, command: Command.Cached, commands: readonly Command.Cached[]): string {
  const word = typed.replace(/^-+/, '');
  const names = Object.values(command.flags)
    .filter(({ hidden }) => !hidden)
    .flatMap((flag) => (flag.type === 'boolean' && flag.allowNo ? [flag.name, `no-${flag.name}`] : flag.name));
  if (/^-\d/.test(typed)) return `${typed} was taken for a flag. No value is negative here.`;
  if (Object.hasOwn(command.args, word))
    return `${nameOf(command)} has no flag ${typed}. Name the ${word} right after "filetide ${nameOf(command)}".`;
  const owners = commands.filter(
    ({ flags, pluginName }) => pluginName === command.pluginName && Object.hasOwn(flags, word) && !flags[word].hidden,
  );
  const synonyms = OTHER_WORDS.flatMap(([pattern, ...flags]) => (pattern.test(word) ? flags : []));
  const near = [...new Set([...nearest(word, names), ...synonyms.filter((name) => names.includes(name))])]
    .slice(0, MOST_SUGGESTED)
    .map((name) => `"--${name}"`);
  return [
    `${nameOf(command)} has no flag ${typed}.`,
    near.length > 0 && `Did you mean ${near.join(' or ')}?`,
    !names.includes(word) &&
      owners.length > 0 &&
      `It is a flag of ${owners.slice(0, MOST_OWNERS).map(nameOf).join(', ')}${owners.length > MOST_OWNERS ? ' and others' : ''}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
