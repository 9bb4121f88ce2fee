import { join } from 'node:path';
import { type Command, Help, type Interfaces } from '@oclif/core';
import { BOLD, DIM, type Screen, screenOf, styled, wrapped, wrappedLines } from '../../report/text/screen.js';
import { byGroup, byQuestion, type CommandFacts, type Entry, factsOf } from './command-facts.js';
import { STARTS } from './questions.js';

/** Help is prose, so it is wrapped also in a pipe and on a very wide screen. */
const PIPED_WIDTH = 80;
const GREATEST_WIDTH = 120;
const LONGEST_LABEL = 26;

/** oclif's help, in the order in which a newcomer needs it. */
export default class FiletideHelp extends Help {
  private screen = helpScreen(false);

  override showHelp(argv: string[]): Promise<void> {
    this.screen = helpScreen(argv.includes('--all'));
    return super.showHelp(argv.filter((word) => word !== '--all'));
  }

  protected override async showRootHelp(): Promise<void> {
    const groups = byQuestion(this.commandsUnder(''));
    const entries = groups.flatMap(([, commands]) => commands.map(commandEntry));
    const starts = STARTS.map(([label, description]) => ({ label, description }));
    this.show([
      `filetide ${this.config.version} sizes disks, caches, tape libraries and cloud tiers, by replaying real or generated file accesses.`,
      this.list('Start from what you have', starts),
      ...groups.map(([question, commands]) => this.list(question, commands.map(commandEntry), entries)),
      '"filetide COMMAND --help" gives examples and flags. "filetide autocomplete" sets up the Tab key.',
      `The manual and its examples begin at ${join(this.config.root, 'README.md')}`,
    ]);
  }

  protected override async showTopicHelp({ name, description = '' }: Interfaces.Topic): Promise<void> {
    const commands = byQuestion(this.commandsUnder(`${name}:`)).flatMap(([, group]) => group);
    this.show([description, this.list('Commands', commands.map(commandEntry))]);
  }

  override async showCommandHelp(command: Command.Loadable): Promise<void> {
    if (command.pluginName !== this.config.name) return super.showCommandHelp(command);
    const { name, summary, description, usage, args, examples, flags, commonFlags } = factsOf(command);
    const { screen } = this;
    const common =
      commonFlags.length > 0 ? commonFlags.flatMap((wanted) => flags.filter(({ name }) => name === wanted)) : flags;
    const rest = byGroup(flags.filter((flag) => !common.includes(flag)));
    const named = rest.map(([label, group]) => ({
      label,
      description: group.map(({ name }) => `--${name}`).join(' '),
    }));
    const shownExamples = examples.flatMap(({ description, command }) => [
      ...(description ? [styled(`  # ${description}`, DIM, screen)] : []),
      ...continued(command, screen.width),
    ]);
    this.show([
      [summary, description].filter(Boolean).join(' '),
      [styled('Examples', BOLD, screen), ...shownExamples].join('\n'),
      this.list(`Usage: ${usage}`, args),
      this.list(rest.length > 0 ? 'Common flags' : 'Flags', common),
      // All of them would push the examples off the screen.
      ...(screen.brief && rest.length > 2
        ? [this.list(`More flags, which "filetide ${name} --help --all" explains`, named)]
        : rest.map(([group, entries]) => this.list(group, entries, flags))),
    ]);
  }

  private commandsUnder(prefix: string): CommandFacts[] {
    const own = this.sortedCommands.filter(({ pluginName }) => pluginName === this.config.name);
    return own.filter(({ id }) => id.startsWith(prefix)).map(factsOf);
  }

  /** Labels with their descriptions beside them, aligned with those of `peers`. */
  private list(heading: string, entries: readonly Entry[], peers = entries): string {
    const { width } = this.screen;
    const lengths = peers.map(({ label }) => label.length).filter((length) => length <= LONGEST_LABEL);
    const indent = Math.min(Math.max(0, ...lengths) + 4, Math.floor(width * 0.4));
    const lines = entries.flatMap(({ label, description }) => {
      const [first, ...others] = wrappedLines(description, width - indent).map((line) => ' '.repeat(indent) + line);
      const start = `  ${label}  `;
      return start.length <= indent ? [start + first.slice(start.length), ...others] : [`  ${label}`, first, ...others];
    });
    return [styled(heading, BOLD, this.screen), ...lines].join('\n');
  }

  private show(sections: readonly string[]): void {
    process.stdout.write(`${wrapped(sections.join('\n\n'), this.screen)}\n`);
  }
}

function helpScreen(showsAll: boolean): Screen {
  const screen = screenOf(process.stdout, showsAll);
  return { ...screen, width: screen.width === Infinity ? PIPED_WIDTH : Math.min(screen.width, GREATEST_WIDTH) };
}

function commandEntry({ name, summary }: CommandFacts): Entry {
  return { label: name, description: summary };
}

/** A command in lines that can still be pasted into a shell. A flag stays with its value. */
function continued(command: string, width: number): string[] {
  if (command.length + 2 <= width) return [`  ${command}`];
  const lines = [' '];
  for (const part of command.split(/ (?=-)/)) {
    if (lines[0] !== ' ' && `${lines.at(-1)} ${part} \\`.length > width) lines.push('   ');
    lines[lines.length - 1] += ` ${part}`;
  }
  return lines.map((line, at) => (at < lines.length - 1 ? `${line} \\` : line));
}
