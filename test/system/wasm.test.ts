import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../helpers/cli.js';

const modulesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.wasm'))
    .map((name) => [name, readFileSync(join(folder, name))]);

test('the WebAssembly in the repository is what its source compiles to', () => {
  const built = scratchFolder();
  execFileSync('npm', ['run', '--silent', 'wasm', '--', built], { cwd: ROOT });
  expect(modulesIn(built)).toEqual(modulesIn(join(ROOT, 'wasm')));
});
