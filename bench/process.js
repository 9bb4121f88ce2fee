import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const FILETIDE = [process.execPath, fileURLToPath(new URL('../bin/run.js', import.meta.url))];

/** Starts a process. `finished` gives its wall time, its peak resident memory (on Linux), and its output if piped here. */
export function start([command, ...args], { cwd, stdin = 'ignore', stdout = 'pipe', keepOutput = true } = {}) {
  const began = performance.now();
  const child = spawn(command, args, { cwd, stdio: [stdin, stdout, 'pipe'] });
  let mebibytes = Number.NaN;
  const watch = setInterval(() => {
    mebibytes = peakMemory(child.pid) ?? mebibytes;
  }, 25);
  const ends = [once(child, 'exit'), text(child.stderr), child.stdout && keepOutput ? text(child.stdout) : ''];
  const finished = Promise.all(ends)
    .then(([[status], errors, output]) => {
      if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${errors}`);
      return { seconds: (performance.now() - began) / 1000, mebibytes, output };
    })
    .finally(() => clearInterval(watch));
  return { child, finished };
}

export function timed(command, options) {
  return start(command, options).finished;
}

function peakMemory(pid) {
  try {
    const kibibytes = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1];
    return kibibytes && Number(kibibytes) / 1024;
  } catch {
    return undefined;
  }
}

/** The run with the median time. */
export function middle(runs) {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[(runs.length - 1) >> 1];
}

export function printRow(...cells) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHead(title, ...columns) {
  console.log(`\n${title}\n`);
  printRow(...columns);
  console.log(`|${'---|'.repeat(columns.length)}`);
}
