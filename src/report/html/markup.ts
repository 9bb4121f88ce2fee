import { printable } from '../../support/printable.js';

/** HTML that is safe to insert. Only `html` and the page's own sources make it, so any plain string is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | undefined | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'string') return content.replace(/[&<>']/g, (character) => `&#${character.charCodeAt(0)};`);
  return content?.map(render).join('') ?? '';
}

/** Attributes that take a value are written in single quotes, which leaves JSON in them short. */
export function html(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(strings.map((text, index) => text + render(values[index])).join(''));
}

export function paragraph(text: string, kind: 'plain' | 'answer' | 'caution' | 'note' = 'plain'): Markup | undefined {
  return text ? html`<p class='${kind}'>${printable(text)}</p>\n` : undefined;
}

/** Left out if it has nothing to show. */
export function section(heading: string, ...parts: (Markup | undefined)[]): Markup | undefined {
  return parts.some(Boolean) ? html`<section>\n<h2>${printable(heading)}</h2>\n${parts}</section>\n` : undefined;
}

/** For what few readers want: it shows only its heading until that is clicked. */
export function folded(heading: string, ...parts: (Markup | undefined)[]): Markup | undefined {
  return parts.some(Boolean)
    ? html`<details><summary>${printable(heading)}</summary>\n${parts}</details>\n`
    : undefined;
}

/** Side by side where there is room. */
export function grid(...parts: (Markup | undefined)[]): Markup | undefined {
  return parts.some(Boolean) ? html`<div class='grid'>\n${parts}</div>\n` : undefined;
}
