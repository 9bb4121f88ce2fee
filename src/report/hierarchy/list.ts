import { loadHierarchy, shippedHierarchies } from '../../replay/tiers/load-hierarchy.js';
import type { Screen } from '../text/screen.js';
import { type Printable, textTable } from '../text/table.js';

export async function hierarchyList(): Promise<Printable> {
  const hierarchies = await Promise.all(
    shippedHierarchies().map(async (name) => {
      const { tiers, description = '', source = '' } = await loadHierarchy(name);
      return { name, tiers: tiers.map((tier) => tier.name), description, source };
    }),
  );
  const text = (screen: Screen) =>
    textTable(
      hierarchies,
      [
        { title: 'Hierarchy', text: true, cell: ({ name }) => name },
        { title: 'Tiers', cell: ({ tiers }) => String(tiers.length) },
        { title: 'What it models', text: true, cell: ({ description }) => description.split(/(?<=\.) /)[0] },
      ],
      screen,
    );
  return { json: { hierarchies }, rows: hierarchies, text };
}
