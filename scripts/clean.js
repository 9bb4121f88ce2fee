// Removes the last build, so that a deleted source file leaves no command behind.
import { rmSync } from 'node:fs';

for (const built of ['dist', 'lib', 'oclif.manifest.json']) {
  rmSync(new URL(`../${built}`, import.meta.url), { recursive: true, force: true });
}
