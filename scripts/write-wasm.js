// Compiles each AssemblyScript file in wasm/ to a module beside it, or into the folder that is given.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';

const [folder = 'wasm'] = process.argv.slice(2);
for (const source of readdirSync('wasm').filter((name) => name.endsWith('.ts'))) {
  const output = join(folder, source.replace(/ts$/, 'wasm'));
  const flags = ['--config', 'wasm/asconfig.json', '--outFile', output];
  const { error } = await asc.main([join('wasm', source), ...flags], { stderr: process.stderr });
  if (error) throw error;
}
