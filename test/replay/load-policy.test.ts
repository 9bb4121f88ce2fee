import { expect, test } from 'vitest';
import { filetideJson } from '../helpers/cli.js';
import { folderWith, TRACE } from '../sweep/folders.js';
import { TYPED_POLICY } from './typed-policy.js';

// It starts a process, since the module hooks would stay with the tests' own.
test('a policy in TypeScript runs with its imports', () => {
  const cwd = folderWith({}, { ...TYPED_POLICY, 't.csv': TRACE });
  const { results } = filetideJson(['replay', 't.csv', '--policy', './mine.ts,lru,fifo', '--capacity', '2'], { cwd });
  expect(results.map(({ misses }) => misses)).toEqual([3, 3, 4]);
});
