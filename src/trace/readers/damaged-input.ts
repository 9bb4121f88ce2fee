import { throwIfAborted } from '../../support/abort.js';
import { InputError, messageOf } from '../../support/errors.js';

export const CUT_SHORT = 'unexpected end of file';

/** Kept apart so that the reader above can add the line that it had reached. */
export class DamagedInput extends InputError {
  constructor(
    readonly input: string,
    readonly fault: string,
    cause: unknown,
  ) {
    super(`${input}: ${fault}`, { cause });
  }
}

/** A decoder's word that the data may be sound, but is packed in a way that it does not take. */
export class UnreadablePacking extends Error {}

/** Whatever a decoder of `format` threw, as a fault of the input. */
export function unpackingFault(name: string, format: string, cause: unknown): InputError {
  throwIfAborted();
  if (cause instanceof InputError) return cause;
  if (cause instanceof UnreadablePacking) return new InputError(`${name}: ${cause.message}`);
  return new DamagedInput(name, `its ${format} data is damaged or cut short (${messageOf(cause)}).`, cause);
}

export async function* explained<T>(name: string, format: string, items: AsyncIterable<T>): AsyncGenerator<T> {
  try {
    yield* items;
  } catch (cause) {
    throw unpackingFault(name, format, cause);
  }
}
