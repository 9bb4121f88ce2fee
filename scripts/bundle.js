// Bundles dist/ into lib/, which is what runs and ships. Node takes longer to find and link a module than to run it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { noticesOf } from './notices.js';

/** Packages that most runs load. The others are loaded from node_modules, by the commands that need them. */
const BUNDLED = [
  '@oclif/core',
  '@sinclair/typebox',
  'ajv',
  'fastest-levenshtein',
  'jstat',
  'seedrandom',
  'string-width',
  'wrap-ansi',
  'yaml',
];

/**
 * Each chunk holds what these modules import, less what an earlier chunk holds. Left to itself, the bundler makes a
 * file for each set of commands that share a module, and a replay opens over a hundred.
 */
const CHUNKS = {
  thread: ['support/thread-team', 'support/package-files', 'trace/threads/recording-threads'],
  engines: ['replay/scheduling/spread-jobs'],
  readers: ['library/read', 'snapshot/open-trace', 'snapshot/folder-kind'],
  replay: ['library/replay', 'report/replay/answer', 'report/policies/list', 'report/lists'],
  cli: ['cli/main', 'cli/base-command', 'cli/flags', 'cli/inputs'],
  schema: ['support/schema'],
  tiers: ['replay/tiers/run-layouts', 'replay/tiers/load-hierarchy'],
  generator: ['model/generate-in-threads'],
  profiles: ['library/profiles'],
  plan: ['library/plan'],
  fit: ['library/fit'],
};

const root = fileURLToPath(new URL('..', import.meta.url));
const [dist, lib] = [join(root, 'dist'), join(root, 'lib')];
const read = (path) => readFileSync(path, 'utf8');
const manifest = read(join(root, 'package.json'));
const modules = readdirSync(dist, { recursive: true })
  .map((path) => path.replaceAll(sep, '/'))
  .filter((path) => path.endsWith('.js'));

/** The modules that keep their paths: commands, and those whose path stands in quotes, as for a thread. */
function entries() {
  const texts = [manifest, read(join(root, 'bin/run.js')), ...modules.map((path) => read(join(dist, path)))].join();
  const named = new Set([...texts.matchAll(/['"](?:\.+\/lib\/)?(\w[\w/-]*\.js)['"]/g)].map(([, path]) => path));
  const kept = modules.filter((path) => named.has(path) || path.startsWith('commands/'));
  return Object.fromEntries(kept.map((path) => [path.slice(0, -'.js'.length), join(dist, path)]));
}

/** What `cli` imports from other folders goes in `replay`, so that the library and its threads never load oclif. */
function chunkGroups() {
  const starts = (name, id) => CHUNKS[name].some((start) => id === join(dist, `${start}.js`));
  const isCli = (id) => id.startsWith(join(dist, 'cli', sep));
  const cliImports = (id, graph) =>
    graph
      .getModuleInfo(id)
      .importers.some((other) => isCli(other) && (starts('cli', other) || cliImports(other, graph)));
  const isShared = (id, graph) => id.startsWith(dist) && !isCli(id) && cliImports(id, graph);
  return Object.keys(CHUNKS).map((name, at, all) => ({
    name: (id, graph) => (starts(name, id) || (name === 'replay' && isShared(id, graph)) ? name : null),
    priority: all.length - at,
  }));
}

/** oclif loads these at once, for features that filetide does not use. Should it use one, it gets the installed one. */
const unusedByOclif = {
  name: 'unused-by-oclif',
  resolveId: { filter: { id: /^(cli-spinners|lilconfig|semver|tinyglobby)$/ }, handler: (name) => `\0unused:${name}` },
  load: {
    filter: { id: /^.unused:/ },
    handler: (id) => `
      const load = () => require('node:module').createRequire(require.resolve('@oclif/core'))('${id.split(':')[1]}');
      module.exports = new Proxy({}, { get: (_, key) => (key === '__esModule' ? undefined : load()[key]) });`,
  },
};

/** oclif sorts the commands' names by locale, and loading a collator is a twentieth of a small command's time. */
const plainOrder = {
  name: 'plain-order',
  transform: {
    filter: { id: /@oclif.core.lib.config.plugin\.js$/ },
    handler: (code) => ({ code: code.replace('a.id.localeCompare(b.id)', '(a.id < b.id ? -1 : 1)'), map: null }),
  },
};

/** With these, the bundle's maps lead to src/. */
const mapsOfTsc = {
  name: 'maps-of-tsc',
  load: (id) => (id.startsWith(dist) ? { code: read(id), map: read(`${id}.map`) } : null),
};

const installed = Object.keys(JSON.parse(manifest).dependencies).filter((name) => !BUNDLED.includes(name));
const { output } = await build({
  input: entries(),
  platform: 'node',
  tsconfig: false,
  // oclif asks for TypeScript only to run commands from their source.
  external: (id, importer) =>
    id === 'typescript' || (importer?.startsWith(dist) && installed.some((name) => `${id}/`.startsWith(`${name}/`))),
  preserveEntrySignatures: 'allow-extension',
  checks: { ineffectiveDynamicImport: false, pluginTimings: false },
  plugins: [unusedByOclif, plainOrder, mapsOfTsc],
  output: {
    dir: lib,
    // As deep as support/, whose modules find the package's files from their own address.
    chunkFileNames: 'chunks/[name]-[hash].js',
    codeSplitting: { groups: chunkGroups() },
    comments: false,
    sourcemap: true,
    sourcemapExcludeSources: true,
    // A thread is told its function by name.
    keepNames: true,
    // V8 folds a `const` into a hot loop, but not a `var`.
    topLevelVar: false,
  },
});
writeFileSync(join(lib, 'NOTICES.txt'), noticesOf(output.flatMap((chunk) => chunk.moduleIds ?? [])));

// A page holds its scripts whole, so they share no chunk.
for (const path of modules.filter((path) => path.startsWith('report/html/browser/')))
  await build({ input: join(dist, path), tsconfig: false, output: { dir: join(lib, 'browser'), comments: false } });
