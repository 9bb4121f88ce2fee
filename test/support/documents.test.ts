import { expect, test, vi } from 'vitest';
import { readDocument } from '../../src/support/documents.js';
import { saved } from '../trace/readers/reading.js';

const DOCUMENTS = {
  JSON: '{\n\t"name": "café",\n\t"days": [1, 2]\n}\n',
  YAML: '# Für den Test\nname: café\ndays:\n  - 1\n  - 2\n',
};
const FORMS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'unmarked big-endian UTF-16': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
};
const EXPECTED = { name: 'café', days: [1, 2] };

for (const [kind, text] of Object.entries(DOCUMENTS)) {
  test.each(Object.keys(FORMS))(`${kind} with %s reads as the plain file does`, async (form) => {
    expect(await readDocument(saved(FORMS[form](text)))).toEqual(EXPECTED);
  });

  test(`${kind} in a code page is read as Windows-1252, with a warning`, async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    expect(await readDocument(saved(Buffer.from(text, 'latin1')))).toEqual(EXPECTED);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('windows-1252'));
    warn.mockRestore();
  });
}

test.each([
  ['more than 200 levels', '['.repeat(100_000)],
  ['over 16 MiB', '1,a\n'.repeat(5e6)],
])('a document of %s is refused', (message, text) => expect(readDocument(saved(text))).rejects.toThrow(message));

test('a name in UTF-8 is kept beside one in a code page', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  const bytes = Buffer.from('prefix: caf\xc3\xa9\nowner: Ren\xe9\n', 'latin1');
  expect(await readDocument(saved(bytes))).toEqual({ prefix: 'café', owner: 'René' });
  warn.mockRestore();
});
