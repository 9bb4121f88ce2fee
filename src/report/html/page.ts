import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { CautionFields } from '../../support/caution.js';
import { writeOutput } from '../../support/output-file.js';
import { packagePath } from '../../support/package-files.js';
import { printable } from '../../support/printable.js';
import type { Answer } from '../answer.js';
import { MAP_STYLE } from './map-style.js';
import { html, Markup } from './markup.js';
import { inMarkup } from './render.js';
import { STYLE } from './style.js';

export interface Page extends Answer {
  title: string;
  subtitle: string;
  /** Those in browser/ that it runs after the charts are drawn, by name. */
  scripts?: readonly string[];
}

export interface PageOptions {
  /** Those raised while the result was worked out. */
  cautions?: readonly CautionFields[];
  /** Whether to leave out the names of files, users, inputs and rules. A page does so through `asShown`. */
  hideNames?: boolean;
}

/** Without its folders, since a page is for passing on. */
export function titleOf(name: string): string {
  return basename(name);
}

/** Writes one file that holds all that it needs. Its policy lets it run its own scripts and fetch nothing. */
export async function writePage(
  { title, subtitle, scripts: own = [], ...answer }: Page,
  path: string,
  { hideNames }: PageOptions,
): Promise<void> {
  const scripts = [await chartLibraries(), ...['draw-charts', ...own].map(browserScript)];
  const hashes = scripts.map((script) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`);
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src ${hashes.join(' ')}`;
  const { version } = JSON.parse(read(packagePath('package.json')));
  const page = html`<!doctype html>
<html lang='en'>
<head>
<meta charset='utf-8'>
<meta name='viewport' content='width=device-width, initial-scale=1'>
<meta http-equiv='Content-Security-Policy' content='${policy}'>
<title>${printable(title)} · filetide</title>
<link rel='icon' href='data:,'>
<style>${new Markup(STYLE + MAP_STYLE)}</style>
</head>
<body>
<header><h1>${printable(title)}</h1><p>${printable(subtitle)}</p></header>
<main>
<noscript><p class='note'>The charts need JavaScript. Their data can be saved without it.</p></noscript>
${inMarkup(answer)}</main>
<footer>${hideNames ? 'Names are replaced by numbers. ' : ''}Made by filetide ${String(version)}. Charts by Observable Plot and D3.</footer>
<script>${new Markup(scripts[0])}</script>
${scripts.slice(1).map((script) => html`<script type='module'>${new Markup(script)}</script>\n`)}</body>
</html>
`;
  return writeOutput(path, 'page', (write) => write(page.source));
}

/** A browser hashes a script after it has made the line ends LF. */
function read(path: string | URL): string {
  return readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
}

/** A script of `browser/`, which the build has bundled with its imports. */
function browserScript(name: string): string {
  return read(packagePath(`lib/browser/${name}.js`));
}

/** D3 and Plot, each under its licence. They export their bundles under a condition that Node's own resolver lacks. */
async function chartLibraries(): Promise<string> {
  const { moduleResolve } = await import('import-meta-resolve');
  const plot = moduleResolve('@observablehq/plot', new URL(import.meta.url), new Set(['umd']));
  const d3 = moduleResolve('d3', plot, new Set(['umd']));
  return [d3, plot].map((bundle) => `/*\n${read(new URL('../LICENSE', bundle))}*/\n${read(bundle)}\n`).join('');
}
