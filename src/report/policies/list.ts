import { COMMON_PARAMETERS, stepsOf } from '../../replay/choose-policies.js';
import { POLICIES } from '../../replay/policies/index.js';
import type { Parameter } from '../../support/specs.js';
import { type Column, type Content, type Printable, table, type View } from '../answer.js';
import { policyLabel } from '../words.js';

function parameterRows(parameters: Readonly<Record<string, Parameter>> = {}) {
  return Object.entries(parameters).map(([name, parameter]) => ({
    name,
    kind: parameter.words ? 'word' : 'number',
    ...parameter,
  }));
}

function parameterLines(parameters: ReturnType<typeof parameterRows>): string[] {
  return parameters.map(({ name, kind, words, default: value = words?.join('|') ?? `<${kind}>`, description }) => {
    return `    ${`${name}=${value}`.padEnd(22)}${description}`;
  });
}

export function policyList(): Printable {
  const policies = POLICIES.map((policy) => ({
    name: policy.name,
    aliases: policy.aliases ?? [],
    description: policy.description,
    source: policy.source ?? '',
    steps: stepsOf(policy),
    readsFuture: policy.readsFuture ?? false,
    parameters: parameterRows(policy.parameters),
  }));
  const commonParameters = parameterRows(COMMON_PARAMETERS);
  const details = ({ brief, leftOut }: View): Content[] => {
    if (brief) {
      leftOut?.add("each policy's settings and source");
      const columns: Column<(typeof policies)[number]>[] = [
        { title: 'Policy', text: true, cell: ({ name }) => name },
        {
          title: 'What it moves off the disk',
          text: true,
          cell: ({ description, readsFuture }) => description + (readsFuture ? ' It reads the future.' : ''),
        },
      ];
      return [table(policies, columns)];
    }
    const entries = policies.map(
      ({ name, aliases, description, source, steps, readsFuture, parameters }): Content => [
        {
          kind: 'entry',
          term: policyLabel({ policy: [name, ...aliases].join(', '), readsFuture }),
          text: `: by ${steps.join(' or ')}; ${source}`,
        },
        `    ${description}`,
        ...parameterLines(parameters),
      ],
    );
    const term = 'Every policy also takes a residency, and by event on a fixed disk, admission';
    return [...entries, [{ kind: 'entry', term, text: '' }, parameterLines(commonParameters)]];
  };
  return { json: { policies, commonParameters }, rows: policies, details };
}
