// The other ways in which S3's rules are written down, each turned into what the AWS command line prints today.

import type { XmlElement, XmlError } from '@rgrove/parse-xml';
import type { Tags } from 'yaml';
import { groupsOf } from '../../../support/arrays.js';
import { type Fields, isFields, parseDocument, readText } from '../../../support/documents.js';
import { InputError, quoted } from '../../../support/errors.js';
import { without } from './rule-fields.js';

const COMMANDS = {
  aws: 'aws s3api get-bucket-lifecycle-configuration --bucket NAME',
  azurerm: 'az storage account management-policy show --account-name NAME --resource-group GROUP',
  google: 'gsutil lifecycle get gs://NAME',
};
const NUMBERS = /Days|^ObjectSize|^NewerNoncurrentVersions$/;
/** One of a template's functions, in JSON, with the field that it gives if it gives a whole one. */
const COMPUTED = /(?:"(\w+)":)?\{"(?:Ref|Fn::\w+)":/;

/** Reads a hierarchy or a provider's rules. S3's may also be its API's XML, or a CloudFormation template. */
export async function readRules(path: string): Promise<Fields> {
  const text = await readText(path);
  const [, cloud] = /^\s*resource\s+"(aws|azurerm|google)_\w+"/m.exec(text) ?? [];
  if (cloud) {
    throw new InputError(
      `${path} is Terraform, which filetide cannot evaluate. Save what "${COMMANDS[cloud as keyof typeof COMMANDS]}" prints, and give that file.`,
    );
  }
  if (text.trimStart().startsWith('<')) return fromXml(text, path);
  if (!text.includes('AWS::S3::Bucket')) return parseDocument(text, path);
  const document = await parseDocument(text, path, functionTagsIn(text));
  return isFields(document.Resources) ? fromTemplate(document.Resources, path) : document;
}

/** In YAML a template's functions may be tags, such as `!Ref`. They become objects, as they are in JSON. */
function functionTagsIn(text: string): Tags {
  return [...new Set(text.match(/![A-Z]\w+/g))].flatMap((tag) => {
    const resolve = () => ({ [`Fn::${tag.slice(1)}`]: true });
    return [
      { tag, resolve },
      { tag, resolve, collection: 'map' },
      { tag, resolve, collection: 'seq' },
    ];
  });
}

/** A rule of the first API, or of XML, has `Transition` where today's has a list of them. */
export function withLists(rule: unknown): unknown {
  if (!isFields(rule)) return rule;
  const lists = ['Transition', 'NoncurrentVersionTransition'].filter((name) => name in rule);
  const joined = lists.map((name) => [`${name}s`, [rule[`${name}s`] ?? [], rule[name]].flat()]);
  return { ...without(rule, lists), ...Object.fromEntries(joined) };
}

async function fromXml(text: string, path: string): Promise<Fields> {
  const { parseXml } = await import('@rgrove/parse-xml');
  const start = text.indexOf('<');
  let root: XmlElement | null;
  try {
    ({ root } = parseXml(text.slice(start)));
  } catch (cause) {
    const line = text.slice(0, start).split('\n').length - 1 + (cause as XmlError).line;
    throw new InputError(`${path}, line ${line}: the XML is not well formed.`, { cause });
  }
  if (root?.name !== 'LifecycleConfiguration')
    throw new InputError(
      `${path} is XML, but has ${quoted(root?.name ?? '')} where S3's rules have LifecycleConfiguration.`,
    );
  const { Rule = [], ...settings } = fieldsOf(root);
  return { ...settings, Rules: [Rule].flat() };
}

const elementsIn = ({ children }: XmlElement) =>
  children.filter((child): child is XmlElement => child.type === 'element');

function fieldsOf(element: XmlElement): Fields {
  const entries = groupsOf(elementsIn(element), ({ name }) => name).map(([name, children]) => {
    const values = children.map(elementValue);
    return element.name === 'And' && name === 'Tag' ? ['Tags', values] : [name, values.length > 1 ? values : values[0]];
  });
  return Object.fromEntries(entries);
}

function elementValue(element: XmlElement): unknown {
  const { name, text } = element;
  if (elementsIn(element).length > 0 || name === 'Filter' || name === 'And') return fieldsOf(element);
  if (name === 'ExpiredObjectDeleteMarker') return text.trim() === 'true';
  return NUMBERS.test(name) ? asNumber(text) : name === 'Prefix' ? text : text.trim();
}

const asNumber = (value: unknown) => (typeof value === 'string' && /^\s*\d+\s*$/.test(value) ? Number(value) : value);

function fromTemplate(resources: Fields, path: string): Fields {
  const buckets = Object.entries(resources).flatMap(([name, resource]) => {
    if (!isFields(resource) || resource.Type !== 'AWS::S3::Bucket') return [];
    const { LifecycleConfiguration: rules } = isFields(resource.Properties) ? resource.Properties : ({} as Fields);
    return { name, rules: isFields(rules) ? rules : undefined };
  });
  const ruled = buckets.filter(({ rules }) => rules);
  if (ruled.length > 1) {
    throw new InputError(
      `${path} has rules for several buckets: ${ruled.map(({ name }) => name).join(', ')}. Save what "${COMMANDS.aws}" prints for one, and give that file.`,
    );
  }
  if (buckets.length === 0) throw new InputError(`${path} is a CloudFormation template without an AWS::S3::Bucket.`);
  const LifecycleConfiguration = ruled[0]?.rules ?? {};
  // Neither a rule's name nor its tags change the bill.
  const telling = JSON.stringify({ LifecycleConfiguration }, (field, value) =>
    field === 'Id' || field === 'TagFilters' ? undefined : value,
  );
  const computed = COMPUTED.exec(telling);
  if (computed) {
    throw new InputError(
      `${path} computes ${computed[1] ?? 'a part of its rules'} when it is deployed. Save what "${COMMANDS.aws}" prints, and give that file.`,
    );
  }
  const { Rules = [], ...settings } = LifecycleConfiguration;
  return { ...settings, Rules: Array.isArray(Rules) ? Rules.map(withLists).map(ruleOfTemplate) : Rules };
}

function ruleOfTemplate(rule: unknown): unknown {
  if (!isFields(rule)) return rule;
  const { Id, Prefix, TagFilters, ObjectSizeGreaterThan, ObjectSizeLessThan, Transitions, ...actions } = rule;
  const { ExpirationInDays, ExpirationDate, ExpiredObjectDeleteMarker, ...rest } = actions;
  const { NoncurrentVersionExpirationInDays: oldDays, NoncurrentVersionTransitions: oldMoves, ...others } = rest;
  const given = (fields: Fields) => {
    const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
    return entries.length === 0
      ? undefined
      : Object.fromEntries(entries.map(([key, value]) => [key, NUMBERS.test(key) ? asNumber(value) : value]));
  };
  const moves = (list: unknown, days: string) =>
    Array.isArray(list)
      ? list.filter(isFields).map(({ TransitionInDays, TransitionDate, ...move }) => ({
          ...given({ [days]: TransitionInDays, Date: TransitionDate }),
          ...move,
        }))
      : list;
  const filter = given({ Prefix, Tags: TagFilters, ObjectSizeGreaterThan, ObjectSizeLessThan }) ?? { Prefix: '' };
  return given({
    ID: isFields(Id) ? undefined : Id,
    Filter: Object.keys(filter).length > 1 || TagFilters ? { And: filter } : filter,
    Transitions: moves(Transitions, 'Days'),
    Expiration: given({ Days: ExpirationInDays, Date: ExpirationDate, ExpiredObjectDeleteMarker }),
    NoncurrentVersionTransitions: moves(oldMoves, 'NoncurrentDays'),
    NoncurrentVersionExpiration: given({ NoncurrentDays: oldDays }),
    ...others,
  });
}
