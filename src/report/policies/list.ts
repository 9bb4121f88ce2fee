import { COMMON_PARAMETERS, stepsOf } from '../../replay/choose-policies.js';
import { POLICIES } from '../../replay/policies/index.js';
import type { Parameter } from '../../support/specs.js';
import { policyLabel } from '../replay/table.js';
import { BOLD, type Screen, styled } from '../text/screen.js';
import { type Column, type Printable, textTable } from '../text/table.js';

function listed(parameters: Readonly<Record<string, Parameter>> = {}) {
  return Object.entries(parameters).map(([name, parameter]) => ({
    name,
    kind: parameter.words ? 'word' : 'number',
    ...parameter,
  }));
}

function parameterLines(parameters: ReturnType<typeof listed>): string[] {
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
    parameters: listed(policy.parameters),
  }));
  const commonParameters = listed(COMMON_PARAMETERS);
  const text = (screen: Screen) => {
    if (screen.brief) {
      screen.leftOut?.add("each policy's settings and source");
      const columns: Column<(typeof policies)[number]>[] = [
        { title: 'Policy', text: true, cell: ({ name }) => name },
        {
          title: 'What it moves off the disk',
          text: true,
          cell: ({ description, readsFuture }) => description + (readsFuture ? ' It reads the future.' : ''),
        },
      ];
      return textTable(policies, columns, screen);
    }
    const bold = (title: string) => styled(title, BOLD, screen);
    const entries = policies.map(({ name, aliases, description, source, steps, readsFuture, parameters }) => [
      `${bold(policyLabel({ policy: [name, ...aliases].join(', '), readsFuture }))}: by ${steps.join(' or ')}; ${source}`,
      `    ${description}`,
      ...parameterLines(parameters),
    ]);
    const common = [
      bold('Every policy also takes a residency, and by event on a fixed disk, admission'),
      ...parameterLines(commonParameters),
    ];
    return [...entries, common].map((lines) => `${lines.join('\n')}\n`).join('\n');
  };
  return { json: { policies, commonParameters }, rows: policies, text };
}
