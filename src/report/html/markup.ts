/** HTML that is safe to insert. Only `html` and the page's own sources make it, so any plain string is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

type Fragment = Markup | string | undefined | readonly Fragment[];

function render(content: Fragment): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'string') return content.replace(/[&<>']/g, (character) => `&#${character.charCodeAt(0)};`);
  return content?.map(render).join('') ?? '';
}

/** Attributes that take a value are written in single quotes, which leaves JSON in them short. */
export function html(strings: TemplateStringsArray, ...values: Fragment[]): Markup {
  return new Markup(strings.map((text, index) => text + render(values[index])).join(''));
}
