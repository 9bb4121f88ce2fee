// One scan in a process of its own: node scan-process.js DIRECTORY TRACE [STEP]. It is killed just before its
// STEP-th change to the disk, or halfway through it if that is a write.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { snapshot } from '../../dist/snapshot/snapshot.js';

const NOBODY = 65_534;
const [directory, output, fatalStep] = process.argv.slice(2);
let step = 0;
for (const name of ['writeFileSync', 'copyFileSync', 'renameSync', 'rmSync', 'fsyncSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (++step !== Number(fatalStep)) return real(...args);
    if (name === 'writeFileSync') real(args[0], args[1].slice(0, args[1].length / 2));
    return process.kill(process.pid, 'SIGKILL');
  };
}
syncBuiltinESMExports();
// Root reads every folder, whatever its mode.
if (fatalStep === undefined && process.getuid() === 0) process.setuid(NOBODY);
process.stdout.write(JSON.stringify(await snapshot(directory, { output })));
