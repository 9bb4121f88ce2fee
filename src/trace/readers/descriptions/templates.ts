import { InputError, quoted, suggest } from '../../../support/errors.js';

export const NO_FIELD = -1;

const FILTERS: Record<string, (text: string) => string> = {
  url: urlDecoded,
  form: (text) => urlDecoded(text.replaceAll('+', ' ')),
  unsigned: withoutSignature,
  query: (text) => withoutSignature(`?${text}`),
  trim: (text) => text.trim(),
  binary: (text) => text.replace(/([kmgtp])b$/i, '$1iB'),
};

interface Part {
  before: string;
  field: number;
  filters: ((text: string) => string)[];
}

/** Text made of a record's fields: `key`, or `{bucket}/{key|url}`. `=0` is just that text. */
export class Template {
  private readonly parts: Part[] = [];
  private readonly end: string;
  /** The field, if the template is that and nothing else. */
  readonly onlyField: number;

  constructor(source: string, fieldOf: (name: string) => number) {
    const pieces = (
      source.includes('{') ? source : source.replace(/^=(.*)|.+/s, (all, text) => text ?? `{${all}}`)
    ).split(/\{([^{}]+)\}/);
    for (let at = 1; at < pieces.length; at += 2) {
      const [name, ...filters] = pieces[at].split('|');
      this.parts.push({ before: pieces[at - 1], field: fieldOf(name), filters: filters.map(filterNamed) });
    }
    this.end = pieces[pieces.length - 1];
    const isBare = pieces.length === 3 && pieces[0] + this.end === '' && this.parts[0].filters.length === 0;
    this.onlyField = isBare ? this.parts[0].field : NO_FIELD;
  }

  get fields(): number[] {
    return this.parts.map(({ field }) => field);
  }

  /** Logs write a dash for no value. */
  isFilled(values: readonly string[]): boolean {
    const { parts } = this;
    for (let part = 0; part < parts.length; part++) {
      const value = values[parts[part].field];
      if (value.length < 2 && (value === '' || value === '-')) return false;
    }
    return true;
  }

  text(values: readonly string[]): string {
    if (this.onlyField !== NO_FIELD) return values[this.onlyField];
    let text = '';
    for (const { before, field, filters } of this.parts) {
      let value = field === NO_FIELD ? '' : values[field];
      for (let index = 0; index < filters.length; index++) value = filters[index](value);
      text += before + value;
    }
    return text + this.end;
  }
}

function filterNamed(name: string): (text: string) => string {
  if (Object.hasOwn(FILTERS, name)) return FILTERS[name];
  throw new InputError(`A template has no filter ${quoted(name)}.${suggest(name, Object.keys(FILTERS))}`);
}

function urlDecoded(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

const SIGNATURE = /[?&](X-(Amz|Goog)-Signature|Signature|sig|__token__)=/i;
/** What S3, CloudFront, Google, Azure and Akamai add to an address to sign it. */
const SIGNING =
  /^(X-(Amz|Goog)-[\w-]+|Signature|Expires|Policy|Key-Pair-Id|KeyName|(AWS|Google)Access(Key)?Id|sig|s[vrptesi]|srt|spr|sip|sdd|ses|sk(oid|tid|[tesv])|__token__)=/i;

/** A signed address differs for each client and hour, and is still the same file. */
function withoutSignature(address: string): string {
  const query = address.indexOf('?');
  if (query < 0 || !SIGNATURE.test(address)) return address;
  const fields = address.slice(query + 1).split('&');
  const kept = fields.filter((field) => !SIGNING.test(field));
  return address.slice(0, query) + (kept.length > 0 ? `?${kept.join('&')}` : '');
}
