/** The code of an empty `user`, `site`, `request`, `volume` or `class` cell. */
export const NO_LABEL = -1;

const PLAIN_NUMBER = /^(0|[1-9]\d{0,8})$/;

/**
 * Turns the cells of the label columns into 32-bit codes. A plain number below a billion is its own code, so
 * millions of numbered users or requests need no table. Other text gets a code below `NO_LABEL`.
 * Codes are therefore not dense: key a Map by them.
 */
export class Labels {
  /** The texts met so far, in order of their codes. */
  readonly texts: string[] = [];
  private readonly codes = new Map<string, number>();

  code(text: string): number {
    if (text === '') return NO_LABEL;
    let code = this.codes.get(text);
    if (code !== undefined) return code;
    if (PLAIN_NUMBER.test(text)) return Number(text);
    code = NO_LABEL - this.texts.push(text);
    this.codes.set(text, code);
    return code;
  }

  text(code: number): string {
    if (code === NO_LABEL) return '';
    return code >= 0 ? String(code) : this.texts[NO_LABEL - 1 - code];
  }
}
