import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../../helpers/cli.js';
import { eventsIn, readPaths } from '../reading.js';

const eventsOfCase = async (name) =>
  (await readPaths(join(ROOT, 'test/fixtures/reading', name))).events.map(({ op, file }) => `${op} ${file}`);

test.each([
  ['haproxy-h2.log', ['read /a.iso', 'read /a.iso']],
  ['s3-two-spaces.log', ['read demo-bkt/a.txt', 'read demo-bkt/b.txt']],
  ['azure-resource-log.jsonl', ['create', 'read', 'delete'].map((op) => `${op} /demo/docs/a.pdf`)],
])('%s names its files', async (name, events) => expect(await eventsOfCase(name)).toEqual(events));

test('a batch delete finds a key whose spaces were sent as %20, or as the + that S3 takes for one', async () => {
  expect(await eventsOfCase('s3-batch-delete-space.log')).toEqual(
    ['create', 'delete'].flatMap((op) => [1, 2].map((scan) => `${op} demo-bkt/my scan ${scan}.tif`)),
  );
});

const REQUESTS = [
  ['https://h.example/a HTTP/2.0', '/a'],
  ['http://h.example/a HTTP/1.1', 'http://h.example/a'],
  ['/a?X-Amz-Date=1&X-Amz-Signature=f&versionId=2 HTTP/1.1', '/a?versionId=2'],
  ['/a?Expires=1&Signature=f&Key-Pair-Id=k HTTP/1.1', '/a'],
  ['/a?sv=1&se=2&sp=r&sig=f HTTP/1.1', '/a'],
  ['/a?se=2&Expires=1 HTTP/1.1', '/a?se=2&Expires=1'],
];

test.each([
  ['an Apache log', '', (request) => `h - - [01/Mar/2024:00:00:00 +0000] "GET ${request}" 200 5`],
  [
    'an nginx log',
    '',
    (request) => `{"msec":1709283600,"remote_addr":"h","request":"GET ${request}","status":200,"size":5}`,
  ],
  ['a table', 'timestamp,request,bytes\n', (request) => `1709283600,GET ${request},5`],
])('in %s, neither HTTP/2 nor a signature makes another file', async (_, header, line) => {
  const events = await eventsIn(header + REQUESTS.map(([request]) => line(request)).join('\n'));
  expect(events.map(({ file }) => file)).toEqual(REQUESTS.map(([, file]) => file));
});

test('a signed CloudFront address is its file', async () => {
  const lines = ['-', 'Expires=1&Signature=f', 'v=2'].map(
    (query) => `2024-03-01\t09:00:00\tA\t5\tGET\t/a\t200\t${query}`,
  );
  const header = '#Fields: date time x-edge-location sc-bytes cs-method cs-uri-stem sc-status cs-uri-query';
  expect((await eventsIn([header, ...lines].join('\n'))).map(({ file }) => file)).toEqual(['/a', '/a', '/a?v=2']);
});
