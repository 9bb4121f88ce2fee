import { InputError } from '../support/errors.js';

type Token = { type: 'arg' } | { type: 'flag'; flag: string };

/** The flags that were typed, as against those that have their defaults. */
export class GivenFlags {
  private readonly names: string[];

  /** `tokens` is the parser's `raw`. */
  constructor(tokens: readonly Token[]) {
    this.names = tokens.flatMap((token) => (token.type === 'flag' ? token.flag : []));
  }

  /** Refuses those of `flags` that are not in `except`, so that none is silently ignored. */
  refuse(flags: object, reason: string, except: readonly string[] = []): void {
    const stray = this.names.find((name) => name in flags && !except.includes(name));
    if (stray !== undefined) throw new InputError(`--${stray} ${reason}`);
  }
}
