import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { ProfileSchema } from '../../src/model/profile-schema.js';
import { HierarchySchema } from '../../src/replay/tiers/hierarchy-schema.js';
import { packagePath, shippedNames } from '../../src/support/package-files.js';
import { SchemaChecker } from '../../src/support/schema.js';

/** A copy in which every third number or text is null. */
function spoilt(document) {
  let count = 0;
  return JSON.parse(JSON.stringify(document), (_, value) =>
    typeof value !== 'object' && ++count % 3 === 0 ? null : value,
  );
}

test.each([
  ['profiles', ProfileSchema],
  ['profiles/storage', HierarchySchema],
])('field by field, %s have the faults that the whole schema finds, in its order', (folder, schema) => {
  const whole = new Ajv({ allErrors: true, discriminator: true, strict: false, code: { optimize: false } }).compile(
    schema,
  );
  const checker = new SchemaChecker(schema);
  const shipped = shippedNames(folder).map((name) =>
    JSON.parse(readFileSync(packagePath(`${folder}/${name}.json`), 'utf8')),
  );
  const faulty = [...shipped.map(spoilt), { ...shipped[0], misspelt: 1 }, [], null];
  for (const document of [...shipped, ...faulty]) {
    whole(document);
    const paths = (whole.errors ?? [])
      .filter(({ keyword }) => keyword !== 'if')
      .map(({ instancePath, params }) =>
        [...instancePath.split('/').slice(1), params.additionalProperty ?? params.missingProperty ?? params.tag ?? []]
          .flat()
          .join('.'),
      );
    expect(checker.problemsIn(document).map(({ path }) => path)).toEqual(paths);
    if (faulty.includes(document)) expect(paths).not.toEqual([]);
  }
});
