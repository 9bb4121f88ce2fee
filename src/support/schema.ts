import { type ObjectOptions, type Static, type TProperties, type TSchema, Type } from '@sinclair/typebox';
import { Ajv, type ErrorObject } from 'ajv';
import { isFields } from './documents.js';
import { described, InputError, suggest } from './errors.js';

/** An object that refuses unknown fields, so that a misspelt one is never ignored. */
export function Closed<P extends TProperties>(properties: P, description: string, options: ObjectOptions = {}) {
  return Type.Object(properties, { description, additionalProperties: false, ...options });
}

export function Choice<const T extends readonly string[]>(values: T, description: string) {
  return Type.Unsafe<T[number]>({ type: 'string', enum: values, description });
}

export const Positive = (description: string) => Type.Number({ exclusiveMinimum: 0, description });
export const NonNegative = (description: string) => Type.Number({ minimum: 0, description });
export const Share = (description: string) => Type.Number({ minimum: 0, maximum: 1, description });

/** One fault in a document, at a dotted path such as `classes.library.rate`. */
export interface Problem {
  path: string;
  message: string;
}

/**
 * Holds documents against a schema. Each top-level field is compiled when a document first has it, since a profile uses
 * few of its sections, and compiling all would take longer than many a command.
 */
export class SchemaChecker<S extends TSchema> {
  private ajv: Ajv | undefined;

  constructor(private readonly schema: S) {}

  /**
   * Returns `document` typed, or throws every fault at once. `furtherProblems` adds the faults that a schema
   * cannot express; it sees the document before it is known to be valid.
   */
  check(document: unknown, source: string, furtherProblems: (document: unknown) => Problem[] = () => []): Static<S> {
    const problems = [...this.problemsIn(document), ...furtherProblems(document)];
    if (problems.length === 0) return document as Static<S>;
    throw problemsError(source, problems);
  }

  problemsIn(document: unknown): Problem[] {
    this.ajv ??= withFieldsApart(this.schema);
    const errors = [...this.errorsOf(WHOLE, document)];
    for (const [at, field] of Object.keys(this.schema.properties ?? {}).entries()) {
      const value = isFields(document) ? document[field] : undefined;
      if (value === undefined) continue;
      for (const error of this.errorsOf(`${WHOLE}#/definitions/field-${at}`, value))
        errors.push({ ...error, instancePath: `/${field}${error.instancePath}` });
    }
    // An `if` error only repeats that its branch has one.
    return errors.filter(({ keyword }) => keyword !== 'if').map(describe);
  }

  private errorsOf(part: string, value: unknown): ErrorObject[] {
    const validate = this.ajv?.getSchema(part);
    if (!validate) throw new Error(`The schema has no ${part}.`);
    return validate(value) ? [] : (validate.errors ?? []);
  }
}

const WHOLE = 'document';

/** Its schema lets any value stand in a top-level field. Their own schemas are definitions, which ajv compiles on demand. */
function withFieldsApart({ properties, definitions, ...rest }: TSchema): Ajv {
  const fields = Object.entries(properties ?? {});
  const schema = {
    ...rest,
    ...(properties && { properties: Object.fromEntries(fields.map(([field]) => [field, true])) }),
    definitions: { ...definitions, ...Object.fromEntries(fields.map(([, own], at) => [`field-${at}`, own])) },
  };
  // Unoptimised code compiles several times faster, and a schema here checks only a few documents.
  const options = { allErrors: true, verbose: true, discriminator: true, allowUnionTypes: true, inlineRefs: false };
  return new Ajv({ ...options, validateSchema: false, meta: false, code: { optimize: false } }).addSchema(
    schema,
    WHOLE,
  );
}

export function problemsError(source: string, problems: readonly Problem[]): InputError {
  const lines = [...new Set(problems.map(({ path, message }) => `  ${path || '(top level)'}: ${message}`))];
  return new InputError([`${source} has ${lines.length === 1 ? 'a fault' : `${lines.length} faults`}:`, ...lines]);
}

function describe(error: ErrorObject): Problem {
  const steps = error.instancePath.split('/').slice(1);
  const at = (...more: string[]) => [...steps, ...more].join('.').replaceAll('~1', '/').replaceAll('~0', '~');
  const { params, parentSchema, data } = error;
  switch (error.keyword) {
    case 'additionalProperties': {
      const field = String(params.additionalProperty);
      return {
        path: at(field),
        message: `unknown field.${suggest(field, Object.keys(parentSchema?.properties ?? {}))}`,
      };
    }
    case 'required':
      return { path: at(String(params.missingProperty)), message: 'is missing.' };
    case 'enum':
      return { path: at(), message: `found ${described(data)}.${suggest(String(data), params.allowedValues)}` };
    case 'const':
      return { path: at(), message: `found ${described(data)}, must be ${described(params.allowedValue)}.` };
    case 'discriminator': {
      const kinds = (parentSchema?.oneOf ?? []).map((kind: TSchema) => kind.properties[params.tag].const);
      const found = params.tagValue === undefined ? 'is missing.' : `found ${described(params.tagValue)}.`;
      return { path: at(String(params.tag)), message: found + suggest(String(params.tagValue), kinds) };
    }
    default:
      return { path: at(), message: `found ${described(data)}, ${error.message}.` };
  }
}
