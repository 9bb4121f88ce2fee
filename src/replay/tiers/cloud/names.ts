// How a rule's prefixes and suffixes meet a trace's names, which may have a bucket before the key.
import type { NameColumn } from '../../../trace/names.js';
import type { KeyPlace } from '../layout.js';
import type { PrefixTree } from './prefix-tree.js';

const SLASH = 0x2f;
const COLON = 0x3a;
const encoder = new TextEncoder();

export const encoded = (text: string): Uint8Array => encoder.encode(text);

/** The bytes of one name at a time, compared without making a string. */
export class Name {
  private bytes: Uint8Array = new Uint8Array(0);
  private readonly digits = new Uint8Array(32);
  private start = 0;
  private end = 0;

  turnTo(names: NameColumn, row: number): void {
    if (names.isText[row]) {
      this.bytes = names.bytes;
      this.start = names.low[row];
      this.end = this.start + names.high[row];
      return;
    }
    // A name that is kept as a number is all digits.
    const digits = names.text(row);
    this.bytes = this.digits;
    this.start = 0;
    this.end = digits.length;
    for (let at = 0; at < digits.length; at++) this.digits[at] = digits.charCodeAt(at);
  }

  /** Where the key begins. A name with no folder is a key wherever keys are. */
  keyStart(place: KeyPlace): number {
    if (place === 'whole') return this.start;
    const slash = this.slashFrom(this.start);
    const hasScheme = slash > this.start && this.bytes[slash - 1] === COLON && this.slashFrom(slash + 1) === slash + 1;
    const path = hasScheme ? slash + 2 : this.start + Number(slash === this.start);
    return place === 'after-root' ? path : Math.max(path, this.slashFrom(path) + 1);
  }

  has(text: Uint8Array, at: number): boolean {
    if (at + text.length > this.end) return false;
    for (let offset = 0; offset < text.length; offset++) if (this.bytes[at + offset] !== text[offset]) return false;
    return true;
  }

  prefixesIn<Item>(tree: PrefixTree<Item>, keyStart: number): Item[] {
    return tree.find(this.bytes, keyStart, this.end);
  }

  endsWith(text: Uint8Array, keyStart: number): boolean {
    return this.end - text.length >= keyStart && this.has(text, this.end - text.length);
  }

  /** The first folder with its slash, or nothing. */
  bucket(): Uint8Array {
    return this.bytes.slice(this.keyStart('after-root'), this.keyStart('after-bucket'));
  }

  private slashFrom(from: number): number {
    for (let at = from; at < this.end; at++) if (this.bytes[at] === SLASH) return at;
    return -1;
  }
}
