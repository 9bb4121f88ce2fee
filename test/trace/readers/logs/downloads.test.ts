import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { plan, readTrace } from '../../../../src/index.js';
import { ROOT } from '../../../helpers/cli.js';
import { eventsIn, readPaths } from '../reading.js';

const MIB = 2 ** 20;
const START = 1709283600;
const caseAt = (name) => join(ROOT, 'test/fixtures/reading', name);
const iso = (second) => new Date((START + second) * 1000).toISOString();

/** Requests are [second, client, status, bytes, path]. */
const apache = (requests) =>
  requests
    .map(([second, client, status, bytes, path = '/a']) => {
      const time = `${iso(second).slice(8, 10)}/Mar/2024:${iso(second).slice(11, 19)} +0000`;
      return `${client} - - [${time}] "GET ${path} HTTP/1.1" ${status} ${bytes}\n`;
    })
    .join('');
const readsIn = async (log) =>
  (await eventsIn(log)).map(({ time, size, sent, parts = 1 }) => `${time - START}: ${sent} of ${size} in ${parts}`);
const sizesIn = async (log) => (await eventsIn(log)).map(({ size }) => size);

describe('a download in ranges', () => {
  test('needs room for its whole object', async () => {
    const trace = await readTrace(caseAt('s3-ranged-download.log'));
    const [{ capacity }] = await plan(trace, { targets: [{ missRatio: 0.3 }], policies: ['lru'], warmup: '12h' });
    expect(capacity).toBeNear(96 * MIB, MIB);
  });

  test("is kept apart from other clients', from the next one, and from one after a pause", async () => {
    const log = apache([
      [0, 'ann', 200, 300],
      ...[1, 2, 3, 4].flatMap((second) => ['bob', 'cy'].map((client) => [second, client, 206, 100])),
      [200, 'bob', 206, 100],
      [900, 'cy', 206, 100],
    ]);
    expect(await readsIn(log)).toEqual([
      '0: 300 of 300 in 1',
      '1: 300 of 300 in 3',
      '1: 300 of 300 in 3',
      '4: 200 of 300 in 2',
      '4: 100 of 300 in 1',
      '900: 100 of 300 in 1',
    ]);
  });

  test('tells the size of a file that was never sent whole', async () => {
    expect(await readsIn(apache([0, 1, 2].map((second) => [second, 'ann', 206, 70])))).toEqual(['0: 210 of 210 in 3']);
  });

  test('may resume one that was broken off', async () => {
    const log = apache([
      [0, 'ann', 200, 300],
      [1, 'bob', 200, 120],
      [9, 'bob', 206, 180],
    ]);
    expect(await readsIn(log)).toEqual(['0: 300 of 300 in 1', '1: 300 of 300 in 2']);
  });

  test('stays one however many other requests pass meanwhile, and they keep their order', async () => {
    const requests = Array.from({ length: 70_000 }, (_, n) =>
      n % 2000 === 0 && n !== 34_000 && n !== 36_000
        ? [n / 20, 'ann', 206, 10]
        : [Math.floor(n / 20), 'bob', 200, 5, `/${n}`],
    );
    requests.splice(38_000, 1);
    const events = await eventsIn(apache(requests));
    expect(events.filter(({ file }) => file === '/a').map(({ time, parts }) => [time - START, parts])).toEqual([
      [0, 17],
      [2000, 15],
    ]);
    expect(events.filter(({ user }) => user === 'bob').map(({ file }) => file)).toEqual(
      requests.flatMap(([, , , , path]) => path ?? []),
    );
  });

  test('ends where its file is written', async () => {
    const rows = ['GET,206,10', 'PUT,200,50', 'GET,206,10'].map((cells, n) => `${START + n},/a,ann,${cells}`);
    const events = await eventsIn(['timestamp,url,user,method,status,size', ...rows].join('\n'));
    expect(events.map(({ op }) => op)).toEqual(['read', 'create', 'read']);
  });

  test('is told by its chunks of whole MiB where the log has no status', async () => {
    const get = ([second, key, bytes]) =>
      JSON.stringify({
        eventTime: iso(second),
        eventSource: 's3.amazonaws.com',
        eventName: 'GetObject',
        sourceIPAddress: '192.0.2.1',
        requestParameters: { bucketName: 'b', key },
        additionalEventData: { bytesTransferredOut: bytes },
      });
    const chunks = (second) => [8 * MIB, 8 * MIB, 77].map((bytes, n) => [second + n, 'big', bytes]);
    const log = [...chunks(0), ...chunks(10), [20, 'small', 500], [21, 'small', 500]].map(get).join('\n');
    expect(await sizesIn(log)).toEqual([16 * MIB + 77, 16 * MIB + 77, 500, 500]);
  });

  test('is joined without users only if its ranges make up the whole file', async () => {
    const ibm = (...ranges) => ranges.map((range, n) => `${1000 * n} REST.GET.OBJECT ab 300 ${range}`).join('\n');
    const sentIn = async (log) => (await eventsIn(log)).map(({ sent }) => sent);
    expect(await sentIn(ibm('0 99', '100 199', '200 999'))).toEqual([300]);
    expect(await sentIn(ibm('0 199', '0 199', '0 9'))).toEqual([200, 200, 10]);
    expect((await readPaths(caseAt('ibm-range.txt'))).events.map(({ sent }) => sent)).toEqual([1000, 1000]);
  });
});

describe('a download that was broken off', () => {
  test('does not lessen the disk that is needed', async () => {
    const trace = await readTrace(caseAt('aborted.log.gz'));
    const [{ capacity }] = await plan(trace, { targets: [{ missRatio: 0.1 }], policies: ['lru'] });
    expect(capacity / 20e9).toBeNear(1, 0.01);
  });

  test('is told from a file that has shrunk by a smaller size that comes twice running', async () => {
    const log = apache([900, 40, 900, 40, 50, 50, 70].map((bytes, n) => [n * 600, 'ann', 200, bytes]));
    expect(await sizesIn(log)).toEqual([900, 900, 900, 900, 900, 50, 70]);
  });

  test("is told so in Wikimedia's traces too, which have no status", async () => {
    const rows = [900, 40, 900, 50, 50].map((bytes, n) => `${n}\t7\t${bytes}`);
    const log = ['relative_unix\thashed_path_query\tresponse_size', ...rows].join('\n');
    expect(await sizesIn(log)).toEqual([900, 900, 900, 900, 50]);
  });

  test('and then resumed over FTP keeps its size', async () => {
    const log = ['900 c', '300 i', '650 c', '900 c', '700 c'].map((transfer, hour) => {
      const [bytes, mark] = transfer.split(' ');
      return `Fri Mar  1 0${hour}:00:00 2024 2 192.0.2.1 ${bytes} /a b _ o r ann ftp 0 * ${mark}`;
    });
    expect(await sizesIn(log.join('\n'))).toEqual([900, 900, 900, 900, 700]);
  });

  const answers = [[900], [40, 'cut'], [40, 'cut'], [50]];
  test.each(
    Object.entries({
      squid: (time, bytes, cut) =>
        `${START + time}.000 5 h TCP_MISS${cut ? '_ABORTED' : ''}/200 ${bytes} GET http://h/a -`,
      haproxy: (time, bytes, cut) =>
        `h:1 [01/Mar/2024:${iso(time).slice(11, 23)}] in b/s 0/0/0/0/1 200 ${bytes} - - ${cut ? 'CD' : '--'}-- 1/1/1/1/0 0/0 "GET /a HTTP/1.1"`,
      iis: (time, bytes, cut) =>
        `#Fields: date time c-ip cs-method cs-uri-stem sc-status sc-win32-status sc-bytes\n2024-03-01 ${iso(time).slice(11, 19)} h GET /a 200 ${cut ? 64 : 0} ${bytes}`,
      nginx: (time, bytes, cut) =>
        JSON.stringify({
          time_iso8601: iso(time),
          remote_addr: 'h',
          request: 'GET /a HTTP/1.1',
          status: 200,
          body_bytes_sent: bytes,
          sent_http_content_length: String(cut ? 900 : bytes),
        }),
      caddy: (time, bytes, cut) =>
        JSON.stringify({
          ts: START + time,
          request: { method: 'GET', host: 'h', uri: '/a' },
          status: 200,
          size: bytes,
          resp_headers: { 'Content-Length': [String(cut ? 900 : bytes)] },
        }),
    }),
  )("is told by %s's own mark", async (_, line) => {
    const log = answers.map(([bytes, cut], n) => line(n * 600, bytes, cut)).join('\n');
    expect(await sizesIn(log)).toEqual([900, 900, 900, 50]);
  });
});
