import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The path of a file that ships with filetide, the same from `src/`, `dist/` and the bundle's `lib/chunks/`. */
export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../../${relative}`, import.meta.url));
}

/** The path of a module of the code that is running: the bundle in `lib/`, or for tests and benchmarks `dist/`. */
export function modulePath(module: string): string {
  const isSource = import.meta.url.endsWith('.ts');
  return isSource ? packagePath(`dist/${module}`) : fileURLToPath(new URL(`../${module}`, import.meta.url));
}

/** The names of the JSON documents shipped in a folder such as `profiles`. */
export function shippedNames(folder: string): string[] {
  return readdirSync(packagePath(folder))
    .filter((file) => file.endsWith('.json'))
    .map((file) => file.slice(0, -'.json'.length))
    .sort();
}
