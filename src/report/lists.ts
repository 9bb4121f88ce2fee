// What filetide comes with, as a table of each kind.

import type { Parameter } from '../support/specs.js';
import { formatNumber } from '../support/units.js';
import { type Column, type Printable, table } from './answer.js';

interface Described {
  name: string;
  description: string;
}

/** `field` names the list in JSON. */
function listOf<Row extends Described>(field: string, title: string, rows: Row[], columns: Column<Row>[]): Printable {
  const name: Column<Row> = { title, text: true, cell: (row) => row.name };
  return { json: { [field]: rows }, rows, details: () => [table(rows, [name, ...columns])] };
}

const described = (title: string): Column<Described> => ({ title, text: true, cell: (row) => row.description });
const MODELS: Column<Described> = {
  title: 'What it models',
  text: true,
  cell: ({ description }) => description.split(/(?<=\.) /)[0],
};

/** The predictors or the protocols. */
export function methodList(
  field: string,
  methods: readonly (Described & { source: string; parameters?: Readonly<Record<string, Parameter>> })[],
): Printable {
  const rows = methods.map(({ name, description, source, parameters = {} }) => ({
    name,
    description,
    source,
    parameters,
  }));
  const withDefault = ([key, parameter]: [string, Parameter]) =>
    parameter.default === undefined ? key : `${key}=${parameter.default}`;
  return listOf(field, 'Name', rows, [
    {
      title: 'Parameters',
      text: true,
      cell: ({ parameters }) => Object.entries(parameters).map(withDefault).join(' '),
    },
    described('What it does'),
    { title: 'Source', lesser: 1, text: true, cell: ({ source }) => source },
  ]);
}

export async function hierarchyList(): Promise<Printable> {
  // It needs the schema checker, which is slow to load.
  const { loadHierarchy, shippedHierarchies } = await import('../replay/tiers/load-hierarchy.js');
  const rows = await Promise.all(
    shippedHierarchies().map(async (name) => {
      const { tiers, description = '', source = '' } = await loadHierarchy(name);
      return { name, tiers: tiers.map((tier) => tier.name), description, source };
    }),
  );
  return listOf('hierarchies', 'Hierarchy', rows, [
    { title: 'Tiers', cell: ({ tiers }) => String(tiers.length) },
    MODELS,
  ]);
}

export function profileList(profiles: (Described & { users: number; days: number })[]): Printable {
  return listOf('profiles', 'Profile', profiles, [
    { title: 'Users', cell: ({ users }) => formatNumber(users) },
    { title: 'Days', cell: ({ days }) => formatNumber(days) },
    MODELS,
  ]);
}

export function formatList(formats: (Described & { kind: string; confirmed: string })[]): Printable {
  return listOf('formats', 'Format', formats, [
    { title: 'Kind', text: true, cell: ({ kind }) => kind },
    {
      title: 'Checked against',
      text: true,
      cell: ({ confirmed }) => (confirmed === 'nothing' ? 'unconfirmed' : confirmed),
    },
    described('Reads'),
  ]);
}

export function measureList(measures: ReadonlyMap<string, { description: string; settings?: object }>): Printable {
  const rows = [...measures].map(([name, { description, settings = {} }]) => ({ name, description, settings }));
  return listOf('measures', 'Measure', rows, [
    described('What it is'),
    { title: 'Settings', text: true, cell: ({ settings }) => Object.keys(settings).join(', ') },
  ]);
}
