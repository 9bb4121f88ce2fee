import { loadHierarchy, shippedHierarchies } from '../../replay/tiers/load-hierarchy.js';
import { type Printable, table } from '../answer.js';

export async function hierarchyList(): Promise<Printable> {
  const hierarchies = await Promise.all(
    shippedHierarchies().map(async (name) => {
      const { tiers, description = '', source = '' } = await loadHierarchy(name);
      return { name, tiers: tiers.map((tier) => tier.name), description, source };
    }),
  );
  const list = table(hierarchies, [
    { title: 'Hierarchy', text: true, cell: ({ name }) => name },
    { title: 'Tiers', cell: ({ tiers }) => String(tiers.length) },
    { title: 'What it models', text: true, cell: ({ description }) => description.split(/(?<=\.) /)[0] },
  ]);
  return { json: { hierarchies }, rows: hierarchies, details: () => [list] };
}
