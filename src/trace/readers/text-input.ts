import { asUtf8, textDecoder, wideEncodingOf } from '../../support/text-encoding.js';
import { type ByteInput, HEAD_BYTES, peek } from './byte-input.js';
import { endOfLastLine, MAX_LINE_BYTES, tooLong } from './lines.js';

/** The input as UTF-8 without a byte-order mark. */
export async function asText(input: ByteInput, givenEncoding?: string): Promise<ByteInput> {
  const encoding = wideEncodingOf(input.head) ?? givenEncoding;
  const isMarked = input.head.toString('utf8', 0, 3) === '\ufeff';
  const chunks = isMarked ? withoutMark(input) : encoding && transcoded(input, encoding);
  return chunks ? peek(input, chunks, { from: input }) : input;
}

/** The same text, with a head that is valid UTF-8 and holds whole lines, each with its end. */
export async function inWholeLines(text: ByteInput): Promise<ByteInput> {
  const isWhole = text.head.length < HEAD_BYTES;
  const lines = isWhole
    ? Buffer.concat([text.head, Buffer.from('\n')])
    : text.head.subarray(0, endOfLastLine(text.head));
  if (lines.length === 0 && text.head.length > MAX_LINE_BYTES) {
    await text.close();
    throw tooLong(`${text.name}, line 1`);
  }
  return { ...text, head: asUtf8(lines) };
}

async function* withoutMark({ chunks }: ByteInput): AsyncGenerator<Uint8Array> {
  let markBytes = 3;
  for await (const chunk of chunks) {
    yield chunk.subarray(markBytes);
    markBytes = Math.max(0, markBytes - chunk.length);
  }
}

async function* transcoded({ name, chunks }: ByteInput, encoding: string): AsyncGenerator<Uint8Array> {
  const decode = textDecoder(name, encoding);
  for await (const chunk of chunks) yield Buffer.from(decode(chunk));
  yield Buffer.from(decode());
}
