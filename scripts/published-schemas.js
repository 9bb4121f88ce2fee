import { ProfileSchema } from '../dist/model/profile-schema.js';
import { HierarchySchema } from '../dist/replay/tiers/hierarchy-schema.js';
import { SweepSchema } from '../dist/sweep/sweep-schema.js';
import { FormatSchema } from '../dist/trace/readers/descriptions/schema.js';

const DRAFT = { $schema: 'http://json-schema.org/draft-07/schema#' };

/** A file that extends another, or has facts, gives only what changes, so it needs no field and may set any to null. */
function extensible({ definitions, ...schema }) {
  const optional = (node) => {
    if (node.type !== 'object') return { description: node.description, anyOf: [node, { type: 'null' }] };
    const { required: _, properties, additionalProperties, ...rest } = node;
    const fields =
      properties && Object.fromEntries(Object.entries(properties).map(([key, field]) => [key, optional(field)]));
    const others = additionalProperties ? optional(additionalProperties) : additionalProperties;
    return { ...rest, type: ['object', 'null'], properties: fields, additionalProperties: others };
  };
  return {
    description: schema.description,
    if: { type: 'object', anyOf: [{ required: ['extends'] }, { required: ['facts'] }] },
    // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword
    then: optional(schema),
    else: schema,
    definitions,
  };
}

/** Each file in schemas/, by name. */
export const PUBLISHED_SCHEMAS = JSON.parse(
  JSON.stringify({
    hierarchy: { ...DRAFT, ...HierarchySchema },
    format: { ...DRAFT, ...FormatSchema },
    sweep: { ...DRAFT, ...SweepSchema },
    profile: { ...DRAFT, ...extensible(ProfileSchema) },
  }),
);
