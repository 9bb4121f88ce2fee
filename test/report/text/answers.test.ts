import { expect, test } from 'vitest';
import { mainFigures } from '../../../src/report/verify/main-figures.js';
import { command, commandJson } from '../../helpers/command.js';
import { folderWith } from '../../sweep/folders.js';

/** Files of 1 KiB, read an hour apart. */
const traceOf = (reads) => `time,file,size\n${[...reads].map((file, at) => `${at * 3600},${file},1024\n`).join('')}`;

async function firstLine(line, reads, options = {}) {
  const cwd = folderWith({}, { 't.csv': traceOf(reads) });
  const { stdout } = await command(line.split(' '), { cwd, ...options });
  return { cwd, answer: stdout.split('\n')[0], stdout };
}

test('plan names the best policy that can be run, not one that reads the future', async () => {
  // With room for two, lru keeps a and misses 4 of 8. fifo needs room for three.
  const { answer } = await firstLine('plan t.csv --miss-ratio 50% --policy min,fifo,lru', 'abacadaa');
  expect(answer).toBe('For a miss ratio of at most 50%, you need 2 KiB of disk, with the policy lru.');
});

test.each(['--miss-ratio 1%', '--traffic 1KB --byte-miss-ratio 1%', '--access-time 1ms --hierarchy disk-tape'])(
  'plan %s cannot be met, and names a target that can',
  async (target) => {
    const { cwd, answer } = await firstLine(`plan t.csv ${target}`, 'abcabcabcabca');
    const [, flags] = /^No disk gives .*can be met is (--.*), with/.exec(answer);
    const hierarchy = target.match(/--hierarchy \S+/)?.[0].split(' ') ?? [];
    const { results } = await commandJson(['plan', 't.csv', ...flags.split(' '), ...hierarchy], { cwd });
    expect(results[0].met).toBe(true);
  },
);

test('replay sets the best policy against the others, and says what no disk prevents', async () => {
  const { answer } = await firstLine('replay t.csv --capacity 2KiB --policy fifo,lru,min', 'abaca');
  expect(answer).toBe(
    'On 2 KiB of disk, lru misses least: 60% of 5 references, against 80% for fifo. ' +
      'No disk gets below 60%: those cold misses are the first use of a file.',
  );
});

test('a policy that wins by under 1% of the misses is not called the best', async () => {
  const answerOf = async (flags, reads) => (await firstLine(`replay t.csv --capacity 2KiB ${flags}`, reads)).answer;
  expect(await answerOf('--policy fifo,lru', `abaca${'defg'.repeat(50)}`)).toMatch(
    /each policy misses about 99% of 205/,
  );
  expect(await answerOf('--policy fifo,lru,lfu', 'abaca')).toMatch(/lru misses least.*It is the same with lfu\./);
});

test('a terminal gets a chart and some of the rows, and --all or a pipe every row', async () => {
  const line = `replay t.csv --capacity ${Array.from({ length: 30 }, (_, at) => `${at + 1}KiB`)}`;
  const rowsOf = async (flags, columns) => {
    const { stdout } = await firstLine(line + flags, 'abcabdabeabf', { columns, env: { NO_COLOR: '1' } });
    return [stdout.includes('Miss ratio by disk size'), new Set(stdout.match(/^lru +\d+ KiB/gm)).size];
  };
  expect([await rowsOf('', 80), await rowsOf(' --all', 140), await rowsOf('', 0)]).toEqual([
    [true, 12],
    [true, 30],
    [false, 30],
  ]);
});

test('a short verification never leaves out a failure, and shows the worst of a series', () => {
  const figure = (label, measured) => {
    const verdict = measured > 110 ? 'fail' : 'pass';
    return { label, measured, verdict, expected: 100, min: 90, max: 110 };
  };
  const series = Array.from({ length: 20 }, (_, at) => figure(`At ${at} days`, at === 7 ? 91 : 101));
  const failures = Array.from({ length: 25 }, (_, at) => figure(`Failing ${at}`, 200));
  const labels = (figures) => mainFigures(figures).map(({ label }) => label);
  expect(labels([...series, figure('Files', 100), figure('Their size', 120)])).toEqual([
    'At 7 days',
    'Files',
    'Files: their size',
  ]);
  expect(labels([...series, ...failures])).toEqual(failures.map(({ label }) => label));
});
