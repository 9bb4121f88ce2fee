import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { filetide } from '../helpers/cli.js';
import { realTrace } from '../helpers/real-traces.js';

// Each trace is taken apart here by plain splitting, with none of the product's code, into the events it should give.

function rowsOf(name, separator) {
  const bytes = readFileSync(realTrace(name));
  const lines = String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes).split('\n');
  return lines.filter(Boolean).map((line) => line.split(separator));
}

const logTime = (text) => Date.parse(`${text.slice(1).replace(':', ' ').replaceAll('/', ' ')} UTC`) / 1000;

/** The manual's rules for requests, one read at a time. */
function webReads(requests) {
  const reads = [];
  const [whole, open] = [new Map(), new Map()];
  for (const { time, client, method, file, status, bytes } of requests.sort((a, b) => a.time - b.time)) {
    if (method !== 'GET' || !['200', '206', '304'].includes(status)) continue;
    const sent = status === '304' ? 0 : Number(bytes) || 0;
    if (status === '200' && sent > 0) whole.set(file, Math.max(sent, whole.get(file) ?? 0));
    else if (sent > whole.get(file)) whole.delete(file);
    const isPart = sent > 0 && !(sent >= whole.get(file));
    const earlier = open.get(`${client} ${file}`);
    const joins = isPart && status === '206' && earlier && time - earlier.last <= 300;
    const read = joins ? earlier : { time, file, status, sent: 0 };
    Object.assign(read, { last: time, sent: read.sent + sent, size: joins ? whole.get(file) : undefined });
    if (!joins) reads.push(read);
    if (isPart) open.set(`${client} ${file}`, read.sent >= whole.get(file) ? undefined : read);
  }
  const [sizes, smaller] = [new Map(), new Map()];
  return reads.flatMap(({ time, file, status, sent, size }) => {
    if (status === '304' && !sizes.has(file)) return [];
    if (size !== undefined) sizes.set(file, size);
    else if (status !== '200' || sent === 0) sizes.set(file, Math.max(sent, sizes.get(file) ?? 0));
    else if (sent < sizes.get(file) && sent !== smaller.get(file)) smaller.set(file, sent);
    else {
      sizes.set(file, sent);
      smaller.delete(file);
    }
    return { time, op: 'read', file, size: sizes.get(file) };
  });
}

const read = (time, file, size) => ({ time: Number(time), op: 'read', file, size: Number(size) });
const nativeEvents = (name) =>
  rowsOf(name, ',')
    .slice(1)
    .map(([time, op, file, size]) => ({ ...read(time, file, size), op }));
const IBM_OPS = { GET: 'read', PUT: 'create', COPY: 'create', DELETE: 'delete' };

const CASES = {
  'nasa-1995.tsv.gz': {
    records: 30_969,
    events: (name) =>
      webReads(
        rowsOf(name, '\t')
          .slice(1)
          .map(([client, , time, method, file, status, bytes]) => ({
            time: Number(time),
            client,
            method,
            file,
            status,
            bytes,
          })),
      ),
  },
  'nasa-1995-reads.csv': {
    records: 27_824,
    events: (name) =>
      rowsOf(name, ',')
        .slice(1)
        .map((cells) => read(...cells)),
  },
  'cloudphysics.oracleGeneral.zst': {
    records: 113_872,
    events(name) {
      const bytes = execFileSync('zstd', ['-dc', realTrace(name)], { maxBuffer: 2 ** 26 });
      return Array.from({ length: bytes.length / 24 }, (_, index) => bytes.subarray(index * 24)).map((record) =>
        read(record.readUInt32LE(0), String(record.readBigUInt64LE(4)), record.readUInt32LE(12)),
      );
    },
  },
  'ibm-object-store.csv': {
    records: 10_000,
    events: (name) =>
      rowsOf(name, ' ')
        .map(([time, op, file, size = 0]) => ({ ...read(time / 1000, file, size), op: IBM_OPS[op.split('.')[1]] }))
        .filter(({ op }) => op),
  },
  'apache-combined.log.gz': {
    records: 10_000,
    events: (name) =>
      webReads(
        rowsOf(name, ' ').map(([client, , , time, , method, file, , status, bytes]) => {
          return { time: logTime(time), client, method: method.slice(1), file, status, bytes };
        }),
      ),
  },
  'facebook-2010-jobs.tsv.gz': {
    records: 25_428,
    flags: ['--columns', 'time=2,file=7,size=4'],
    events: (name) => rowsOf(name, '\t').map((cells) => read(cells[1], cells[6], cells[3])),
  },
  'dandi-2025.csv.gz': { records: 82_036 + 123_343, events: nativeEvents },
  'years/dandi.csv.gz': { records: 94_971, events: nativeEvents },
  'years/calgary.csv.gz': { records: 107_799, events: nativeEvents },
  'lustre-tree.csv.gz': { records: 34_119, events: nativeEvents },
  'lustre-listing.csv.gz': {
    records: 50_000,
    events(name) {
      const files = rowsOf(name, ',').filter((cells) => cells[5] === 'f');
      const newest = files.reduce((time, cells) => Math.max(time, cells[3], cells[4]), 0);
      expect([files.length, files.reduce((sum, cells) => sum + Number(cells[1]), 0)]).toEqual([
        34_119, 54_074_858_940_143,
      ]);
      return files.map(([file, size]) => ({ ...read(newest, file, size), op: 'present' }));
    },
  },
  's3-access.log': {
    records: 3,
    events: (name) => rowsOf(name, ' ').map((cells) => read(logTime(cells[2]), `${cells[1]}/${cells[8]}`, cells[15])),
  },
};

test.each(Object.keys(CASES))('%s gives the events and counts that plain splitting does', (name) => {
  const { records, flags = [], events } = CASES[name];
  const expected = events(name);
  const converted = filetide(['convert', realTrace(name), ...flags, '--format', 'jsonl']).stdout.trim();
  const found = converted.split('\n').map((line) => JSON.parse(line));
  expect(found.map(({ time, op, file, size }) => ({ time, op, file, size }))).toEqual(expected);

  const live = new Set();
  let coldMisses = 0;
  for (const { op, file } of expected) {
    if (op === 'read' && !live.has(file)) coldMisses++;
    if (op === 'delete') live.delete(file);
    else live.add(file);
  }
  const replay = filetide(['replay', realTrace(name), ...flags, '--policy', 'fifo', '--capacity', '10%', '--json']);
  const references = expected.filter(({ op }) => op === 'read').length;
  expect(JSON.parse(replay.stdout).results).toMatchObject([{ references, coldMisses }]);
  const leftOut = /Left out ([\d,]+) of/.exec(replay.stderr)?.[1] ?? '0';
  expect(Number(leftOut.replaceAll(',', ''))).toBe(records - expected.length);
});

test.each(['-1', '-19', '--no-check', '--long'])('what zstd %s writes reads as the plain file does', (flag) => {
  const path = realTrace('nasa-1995-reads.csv');
  const input = execFileSync('zstd', [flag, '-c', path]);
  expect(filetide(['convert', '-'], { input })).toEqual(filetide(['convert', path]));
});
