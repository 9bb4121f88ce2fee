import { accessSync, constants, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Flags } from '@oclif/core';
import { fileError, InputError } from '../support/errors.js';
import { refuseToReplace } from '../support/output-file.js';

export const reportFlags = {
  report: Flags.string({
    description: 'Also draw the results in this HTML file.',
    helpValue: 'FILE',
    helpGroup: 'output',
    async parse(path) {
      if (path === '-' || path === '') throw new InputError('--report needs a file name, such as report.html.');
      return path;
    },
  }),
};

/** Refuses, before a long run, a page that could not be written after it. `output` is the command's own -o. */
export function checkReportPath(path: string, inputs: readonly string[], output?: string): void {
  if (path === '-') return;
  refuseToReplace(path, inputs);
  if (output !== undefined && resolve(output) === resolve(path))
    throw new InputError(`--report and -o both name ${path}. Give the page a file of its own.`);
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder');
    accessSync(existing ? path : dirname(path), constants.W_OK);
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}

export function reportLine(path: string): string {
  return `The report is in ${resolve(path)}`;
}
