// The text of docs/reference/commands.md: an index of what --help explains.
import { readFileSync } from 'node:fs';
import { byGroup, byQuestion, factsOf } from '../dist/cli/help/command-facts.js';
import { wrappedLines } from '../dist/report/text/screen.js';

export const REFERENCE_PAGE = new URL('../docs/reference/commands.md', import.meta.url);

const WIDTH = 120;
/** A flag that so many commands take, in the same words, is listed once, under its group. */
const SHARED_BY = 3;

const INTRODUCTION = `This page lists every command and flag. \`filetide COMMAND --help\` explains each one, with its default and examples. \`npm run reference\` writes the page from the source.

Sizes are written like \`500GB\` or \`4GiB\`, durations like \`90s\`, \`10m\`, \`12h\` or \`30d\`, and shares like \`5%\` or \`0.05\`. The exit code is 0 on success, 1 when a verification fails, and 2 on bad input or a failed write.

On a terminal, long results are cut to their main rows; \`--all\`, \`--json\`, \`--csv\` or a pipe shows them all. \`--all\` also shows the cautions after the third. Notes and progress go to standard error. \`NO_COLOR=1\` turns colour off.`;

// A link or a piece of code stays on one line, or Biome would indent the page differently.
const unbroken = (text) => text.replace(/\[[^\]`]*\]\(|`[^`]*`/g, (piece) => piece.replaceAll(' ', '␣'));
const prose = (text, indent = '') =>
  wrappedLines(unbroken(text), WIDTH - indent.length)
    .join(`\n${indent}`)
    .replaceAll('␣', ' ');
const bullets = (items) => items.map((item) => prose(`- ${item}`, '  ')).join('\n');
const labels = (flags) => flags.map(({ label }) => `\`${label}\``).join(', ');
const names = (flags) => flags.map(({ name }) => `\`--${name}\``).join(', ');

export function commandReference() {
  const manifest = JSON.parse(readFileSync(new URL('../oclif.manifest.json', import.meta.url), 'utf8'));
  const questions = byQuestion(Object.values(manifest.commands).map(factsOf));
  const commands = questions.flatMap(([, group]) => group);
  const allFlags = commands.flatMap(({ flags }) => flags);
  const wording = ({ label, description, group }) => `${group} ${label} ${description}`;
  const alike = (flag) => allFlags.filter((other) => wording(other) === wording(flag));
  const isShared = (flag) => flag.group !== 'Its own flags' && alike(flag).length >= SHARED_BY;

  const commandEntry = ({ usage, summary, flags }) => {
    const own = flags.filter((flag) => !isShared(flag));
    return [
      `**\`${usage.replace(' [flags]', '')}\`**`,
      `${summary}${own.length > 0 ? ` Its own flags are ${labels(own)}.` : ''}`,
    ].join(' ');
  };

  const groupSection = ([group, shared]) => {
    const takersOf = new Map();
    for (const { name, flags } of commands) {
      const taken = shared.filter((flag) => flags.some((other) => wording(other) === wording(flag)));
      if (taken.length === 0) continue;
      const others = shared.filter((flag) => !flags.some((other) => other.name === flag.name));
      const most = others.length < taken.length ? `All but ${names(others)}` : `Only ${names(taken)}`;
      const which = others.length === 0 ? 'All of them' : most;
      takersOf.set(which, [...(takersOf.get(which) ?? []), `\`${name}\``]);
    }
    const takers = [...takersOf].map(([which, commandNames]) => `${which}: ${commandNames.join(', ')}`);
    return [`### ${group}`, prose(labels(shared)), bullets(takers)];
  };

  const blocks = [
    '# Commands and flags',
    ...INTRODUCTION.split('\n\n').map((paragraph) => prose(paragraph)),
    ...questions.flatMap(([question, group]) => [`## ${question}`, bullets(group.map(commandEntry))]),
    '## Flags that several commands take',
    ...byGroup(allFlags.filter((flag) => isShared(flag) && alike(flag)[0] === flag)).flatMap(groupSection),
  ];
  return `${blocks.join('\n\n')}\n`;
}
