import { POLICIES } from '../migration/policies/index.js';
import { type Printable, textTable } from './table.js';

export function policyList(): Printable {
  const policies = POLICIES.map(({ name, description, source = '' }) => ({ name, description, source }));
  const columns = (['name', 'description', 'source'] as const).map((field) => ({
    title: field,
    text: true,
    cell: (policy: (typeof policies)[number]) => policy[field],
  }));
  return { json: { policies }, rows: policies, text: (colour) => textTable(policies, columns, colour) };
}
