import type { Parameter } from '../support/specs.js';
import { type Column, type Printable, table } from './answer.js';

interface Method {
  name: string;
  description: string;
  source: string;
  parameters?: Readonly<Record<string, Parameter>>;
}

const COLUMNS: Column<Required<Method>>[] = [
  { title: 'Name', text: true, cell: ({ name }) => name },
  {
    title: 'Parameters',
    text: true,
    cell: ({ parameters }) =>
      Object.entries(parameters)
        .map(([key, parameter]) => (parameter.default === undefined ? key : `${key}=${parameter.default}`))
        .join(' '),
  },
  { title: 'What it does', text: true, cell: ({ description }) => description },
  { title: 'Source', lesser: 1, text: true, cell: ({ source }) => source },
];

/** The predictors or protocols that there are. `field` names the list in JSON. */
export function methodList(field: string, methods: readonly Method[]): Printable {
  const rows = methods.map(({ name, description, source, parameters = {} }) => ({
    name,
    description,
    source,
    parameters,
  }));
  return { json: { [field]: rows }, rows, details: () => [table(rows, COLUMNS)] };
}
