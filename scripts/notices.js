import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licence of each package that one of these files lies in. */
export function noticesOf(files) {
  const folders = files.flatMap((file) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0] ?? []);
  const notices = [...new Set(folders)].map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    return `${name} ${version}\n\n${licenceIn(folder).trim()}\n`;
  });
  const heading = 'The files in this folder hold code of the packages below, and of those in ../vendor.\n';
  return [heading, ...new Set(notices.sort())].join(`\n${'-'.repeat(80)}\n`);
}

function licenceIn(folder) {
  const read = (pattern) => {
    const names = readdirSync(folder).filter((name) => pattern.test(name));
    return names.map((name) => readFileSync(join(folder, name), 'utf8')).join('\n');
  };
  const licence = read(/^(licen[cs]e|notice)/i) || /^licen[cs]e.*\n[-=]+\n(.|\n)*/im.exec(read(/^readme/i))?.[0];
  if (!licence) throw new Error(`${folder} has no licence text, so it cannot be bundled.`);
  return licence;
}
