import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** These pages are about the code and its measurements, and promise nothing to a program. */
const FOR_DEVELOPERS = /^(architecture|benchmarks|evidence)\b/;

export const camelCase = (flag) => flag.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());

/** What the manual of the release in `folder` shows. Only that is promised. */
export function manualOf(folder) {
  const pages = readdirSync(join(folder, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md') && !FOR_DEVELOPERS.test(name))
    .map((name) => join('docs', name));
  const text = ['README.md', ...pages].map((page) => readFileSync(join(folder, page), 'utf8')).join('\n');
  const code = text.match(/^```.*?^```|`[^`]+`/gms).join(' ');
  // A comment in an example is prose.
  const words = code.replace(/^# .*/gm, '').match(/[\w-]+/g);
  const flags = new Set(words.filter((word) => /^--\w/.test(word)).map((word) => word.slice(2)));
  return {
    /** The names of exports, options and fields. An option is its flag in camel case. */
    names: new Set([...words, ...[...flags].map(camelCase)]),
    showsCommand: (id) => code.includes(id.replaceAll(':', ' ')),
    showsFlag: ({ name, char, hidden }) => !hidden && (flags.has(name) || code.includes(` -${char} `)),
    blocksIn: (language) =>
      [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, block]) => block),
  };
}

/** The paths of the fields in a release's schemas, to which its manual leaves most of them. */
export function schemaFieldsOf(folder) {
  const within = (node, path) =>
    typeof node !== 'object' || node === null
      ? []
      : Object.entries(node).flatMap(([key, value]) =>
          key === 'properties'
            ? Object.entries(value).flatMap(([name, field]) => [`${path}.${name}`, ...within(field, `${path}.${name}`)])
            : within(value, path),
        );
  const schemas = join(folder, 'schemas');
  return new Set(
    readdirSync(schemas).flatMap((name) =>
      within(JSON.parse(readFileSync(join(schemas, name), 'utf8')), name.replace('.json', '')),
    ),
  );
}
