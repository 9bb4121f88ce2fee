interface Entry<Meaning> {
  word: Uint8Array;
  hash: number;
  meaning: Meaning;
}

/** Beyond this many words it starts afresh: it is only a cache. */
const SLOTS = 2 ** 16;

/** Remembers what the words of a column mean, so that a word met again costs no string. */
export class WordTable<Meaning> {
  private slots: (Entry<Meaning> | undefined)[] = new Array(16).fill(undefined);
  private count = 0;

  constructor(private readonly interpret: (word: string) => Meaning) {}

  meaning(bytes: Buffer, start: number, end: number): Meaning {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (Math.imul(hash, 31) + bytes[at]) | 0;
    hash = Math.imul(hash, 0x9e3779b1) >>> 16;
    const { slots } = this;
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const entry = slots[slot];
      if (entry === undefined) return this.learn(bytes, start, end, hash, slot);
      const { word } = entry;
      if (entry.hash !== hash || word.length !== end - start) continue;
      let same = 0;
      while (same < word.length && word[same] === bytes[start + same]) same++;
      if (same === word.length) return entry.meaning;
    }
  }

  private learn(bytes: Buffer, start: number, end: number, hash: number, slot: number): Meaning {
    const meaning = this.interpret(bytes.toString('utf8', start, end));
    this.slots[slot] = { word: new Uint8Array(bytes.subarray(start, end)), hash, meaning };
    if (++this.count * 2 > this.slots.length) {
      // The words in use come back at once, so growing need not carry them over.
      this.slots = new Array(Math.min(SLOTS, this.slots.length * 4)).fill(undefined);
      this.count = 0;
    }
    return meaning;
  }
}
