// Node's module hooks for a user's TypeScript, and for JavaScript that Node would take for CommonJS. They touch only
// addresses that carry MARK, so the modules of a program that uses the library load as before. They await nothing, which
// suits both of Node's ways to register them.
import { readFileSync } from 'node:fs';
import type { LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath } from 'node:url';
import { transform } from 'sucrase';
import { locateImport, needsHooks } from './own-imports.js';

export const MARK = '?filetide';

export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier.endsWith(MARK)) return { url: specifier, shortCircuit: true };
  if (!context.parentURL?.endsWith(MARK)) return next(specifier, context);
  // It may be installed globally, where Node would not look.
  if (specifier === 'filetide') return next(new URL('../index.js', import.meta.url).href, context);
  const url = locateImport(specifier, context.parentURL);
  if (url && (url.endsWith('.json') || needsHooks(fileURLToPath(url)))) return { url: url + MARK, shortCircuit: true };
  return next(url ?? specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  if (!url.endsWith(MARK)) return next(url, context);
  const filePath = fileURLToPath(url);
  const text = readFileSync(filePath, 'utf8');
  if (filePath.endsWith('.js')) return { format: 'module', source: text, shortCircuit: true };
  const source = filePath.endsWith('.json')
    ? `export default JSON.parse(${JSON.stringify(text)});`
    : transform(text, { transforms: ['typescript'], disableESTransforms: true, filePath }).code;
  return { format: 'module', source, shortCircuit: true };
};
