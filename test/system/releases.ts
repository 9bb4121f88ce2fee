import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { ROOT } from '../helpers/cli.js';

/** Add each release's commit here. What it wrote and offered is then held against every later change. */
export const RELEASES = JSON.parse(readFileSync(new URL('releases.json', import.meta.url), 'utf8')).map(
  ({ commit }, order) => ({ commit, order, name: commit.slice(0, 7) }),
);

export function isInHistory(commit) {
  return spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: ROOT }).status === 0;
}

/** Unpacks a commit into `folder`, and builds it with the dependencies that it had. */
export function buildRelease(commit, folder) {
  mkdirSync(folder);
  const input = execFileSync('git', ['archive', commit], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  // npm passes its own settings on to scripts, and those name this checkout.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local)/i.test(name),
  );
  const env = Object.fromEntries(inherited);
  execFileSync('npm', ['ci', '--prefer-offline', '--no-audit', '--no-fund'], { cwd: folder, env, stdio: 'pipe' });
}

/** The paths of the fields in `older` that `newer` lacks, or has with another type. A list stands for all its items. */
export function lostFields(older, newer) {
  const kept = new Set(fieldsOf(newer));
  return [...new Set(fieldsOf(older))].filter((field) => !kept.has(field));
}

function fieldsOf(value, path = '') {
  if (value === null) return [path];
  if (Array.isArray(value)) return [path, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (typeof value !== 'object') return [path, `${path}: ${typeof value}`];
  return [path, ...Object.entries(value).flatMap(([name, item]) => fieldsOf(item, `${path}.${name}`))];
}
