import type { Hook } from '@oclif/core';
import { quoted, suggest } from '../support/errors.js';
import { note } from './standard-streams.js';

/** Names the nearest command. oclif joins the words that follow an unknown command onto its id, so those are dropped. */
const commandNotFound: Hook.CommandNotFound = async function ({ id, config }) {
  const commands = config.commands.filter(({ hidden }) => !hidden).map((command) => command.id.replaceAll(':', ' '));
  const words = id.split(':');
  const isTopic = commands.some((command) => command.startsWith(`${words[0]} `));
  const given = words.slice(0, isTopic ? 2 : 1).join(' ');
  const choices = isTopic ? commands : [...new Set(commands.map((command) => command.split(' ')[0]))];
  note([`filetide: There is no command ${quoted(given)}.${suggest(given, choices)}`, 'See "filetide --help".']);
  this.exit(2);
};

export default commandNotFound;
