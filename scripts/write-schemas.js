// Writes schemas/ from the schemas in the source, which are the one source of truth.
import { writeFileSync } from 'node:fs';
import { PUBLISHED_SCHEMAS } from './published-schemas.js';

for (const [name, schema] of Object.entries(PUBLISHED_SCHEMAS)) {
  writeFileSync(new URL(`../schemas/${name}.json`, import.meta.url), `${JSON.stringify(schema, null, 2)}\n`);
}
