import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The path of a file that ships with filetide, the same from `src/` and from `dist/`. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

/** The names of the JSON documents shipped in a folder such as `profiles`. */
export function shippedNames(folder: string): string[] {
  return readdirSync(packagePath(folder))
    .filter((file) => file.endsWith('.json'))
    .map((file) => file.slice(0, -'.json'.length))
    .sort();
}
