// Runs the built commands in the test's own process, which saves the second that it takes to start one. A test of
// signals, descriptors, real pipes or a program that exits needs `filetide` from cli.ts instead.
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Config, run, settings } from '@oclif/core';
// The bundle's oclif measures the screen as it loads, which a pretended terminal cannot answer.
import '../../lib/cli/main.js';
import { ROOT } from './cli.js';

settings.enableAutoTranspile = false;
const config = await Config.load(ROOT);

/** As `filetide`, with the options `input`, `cwd`, `env`, and `columns` for a terminal. Await each call before the next. */
export async function command(args, { input = '', cwd = process.cwd(), env = {}, columns = 0 } = {}) {
  const output = { stdout: [], stderr: [] };
  const undo = [
    replaced(process, 'stdin', Readable.from([Buffer.from(input)], { objectMode: false })),
    replaced(process.stdout, 'isTTY', columns > 0),
    replaced(process.stdout, 'columns', columns),
    ...Object.entries(env).map(([name, value]) => replaced(process.env, name, value)),
    ...Object.entries(output).map(([name, chunks]) => replaced(process[name], 'write', collector(chunks))),
  ];
  const home = process.cwd();
  process.chdir(cwd);
  try {
    await run(args, config).catch((error) => {
      if (error.code !== 'EEXIT') throw error;
      process.exitCode = error.oclif.exit;
    });
    // Process warnings are printed a moment later.
    await setImmediate();
    const [stdout, stderr] = Object.values(output).map((chunks) => String(Buffer.concat(chunks)));
    return { status: process.exitCode ?? 0, stdout, stderr };
  } finally {
    process.exitCode = undefined;
    process.chdir(home);
    for (const restore of undo) restore();
  }
}

/** The JSON that a command prints. It must succeed. */
export async function commandJson(args, options = {}) {
  const { status, stdout, stderr } = await command([...args, '--json'], options);
  if (status !== 0) throw new Error(`filetide ${args.join(' ')} exited with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

function collector(chunks) {
  return (chunk, ...rest) => {
    chunks.push(Buffer.from(chunk));
    if (typeof rest.at(-1) === 'function') process.nextTick(rest.at(-1));
    return true;
  };
}

/** Returns the function that puts the old value back. */
function replaced(object, name, value) {
  const before = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { value, configurable: true, writable: true, enumerable: true });
  return () => (before ? Object.defineProperty(object, name, before) : delete object[name]);
}
