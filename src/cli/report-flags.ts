import { resolve } from 'node:path';
import { Flags } from '@oclif/core';
import { InputError } from '../support/errors.js';

const HIDE_NAMES = {
  description: 'Leave the names of files, users, inputs and rules out of the page, so that it can be passed on.',
  helpGroup: 'output',
};

export const hideNamesFlags = { 'hide-names': Flags.boolean(HIDE_NAMES) };

export const reportFlags = {
  report: Flags.string({
    description: 'Also draw the results in this HTML file.',
    helpValue: '<file>',
    helpGroup: 'output',
    async parse(path) {
      if (path === '-' || path === '') throw new InputError('--report needs a file name, such as report.html.');
      return path;
    },
  }),
  'hide-names': Flags.boolean({ ...HIDE_NAMES, dependsOn: ['report'] }),
};

export function reportLine(path: string): string {
  return `The report is in ${resolve(path)}`;
}
