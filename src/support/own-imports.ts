// The neighbours that a user's module imports by their paths, as against packages.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const ENDINGS = ['', '.ts', '.js', '/index.ts', '/index.js'];

/** The address of the file that a relative import means. TypeScript lets it name the compiled file, or no ending. */
export function locateImport(specifier: string, importer: string): string | undefined {
  if (!/^(\.{1,2}(\/|$)|\/)/.test(specifier)) return undefined;
  const base = new URL(specifier, importer).href.replace(/\/$/, '');
  const source = /\.m?ts(\?|$)/.test(importer) ? [base.replace(/\.(m?)js$/, '.$1ts')] : [];
  return [...source, ...ENDINGS.map((ending) => base + ending)].find(isFile);
}

/** The module at `path`, and all that it imports by a path written out in its text. */
export function withOwnImports(path: string): string[] {
  const found = new Set([path]);
  for (const file of found) {
    for (const specifier of specifiersIn(file)) {
      const url = locateImport(specifier, pathToFileURL(file).href);
      if (url) found.add(fileURLToPath(url));
    }
  }
  return [...found];
}

/** Whether Node, left alone, would not run this file as the module that it is written as. */
export function needsHooks(file: string): boolean {
  if (!file.endsWith('.js')) return /\.m?ts$/.test(file);
  return /^\s*export\s/m.test(readFileSync(file, 'utf8')) && packageTypeIn(dirname(file)) !== 'module';
}

function packageTypeIn(folder: string): unknown {
  const path = join(folder, 'package.json');
  if (existsSync(path)) return JSON.parse(readFileSync(path, 'utf8')).type;
  return dirname(folder) === folder ? undefined : packageTypeIn(dirname(folder));
}

/** The names of the packages that a module imports. */
export function importedPackages(file: string): string[] {
  return specifiersIn(file).flatMap((specifier) =>
    isBuiltin(specifier) ? [] : (/^(@[^/]+\/)?\w[^/]*/.exec(specifier)?.[0] ?? []),
  );
}

function specifiersIn(file: string): string[] {
  const imports = readFileSync(file, 'utf8').matchAll(/\b(?:from|import|require)\s*\(?\s*['"]([^'"\n]+)['"]/g);
  return [...imports].map(([, specifier]) => specifier);
}

function isFile(url: string): boolean {
  try {
    return statSync(new URL(url)).isFile();
  } catch {
    return false;
  }
}
