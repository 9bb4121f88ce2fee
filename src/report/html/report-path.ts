import { resolve } from 'node:path';
import { isPolicyFile } from '../../replay/load-policy.js';
import { isStandardOutput } from '../../support/descriptors.js';
import { InputError } from '../../support/errors.js';
import { checkOutput } from '../../support/output-file.js';
import { parseSpecs } from '../../support/specs.js';
import type { Trace } from '../../trace/trace.js';

interface Sources {
  trainOn?: Trace;
  hierarchies?: readonly unknown[];
  policies?: readonly unknown[];
}

/** The files that a page about a replay is made from, which it must not replace. */
export function inputsOf(trace: Trace, { trainOn, hierarchies = [], policies = [] }: Sources): string[] {
  const policyNames = parseSpecs(policies.filter((policy) => typeof policy === 'string')).map(({ name }) => name);
  const hierarchyNames = hierarchies.filter((hierarchy) => typeof hierarchy === 'string');
  return [...trace.paths, ...(trainOn?.paths ?? []), ...hierarchyNames, ...policyNames.filter(isPolicyFile)];
}

/** Refuses, before a long run, a page that could not be written after it. `output` is the command's other file. */
export function checkReportPath(path: string, inputs: readonly string[], output?: string, flag = '-o'): void {
  checkOutput(path, inputs);
  if (output !== undefined && (resolve(output) === resolve(path) || [path, output].every(isStandardOutput)))
    throw new InputError(`--report and ${flag} both name ${path}. Give the page a file of its own.`);
}
