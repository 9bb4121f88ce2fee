import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { expect, test, vi } from 'vitest';
import { InputError, messageOf } from '../../src/support/errors.js';
import { localPath } from '../../src/support/local-path.js';
import { withListeners } from '../../src/support/running-call.js';
import { mapInParallel, serve } from '../../src/support/thread-team.js';

const CHECK_PATH = { module: 'support/local-path.js', run: localPath };
const REMOTE = 's3://bucket/key';

test('a task with bad input costs no thread, and the results keep their order', async () => {
  vi.stubEnv('FILETIDE_THREADS', '2');
  const stopped = vi.spyOn(Worker.prototype, 'terminate');
  const results = await mapInParallel(CHECK_PATH, ['a', REMOTE, REMOTE, 'b', REMOTE], { recover: messageOf });
  const refused = expect.stringContaining(REMOTE);
  expect(results).toEqual(['a', refused, refused, 'b', refused]);
  expect(stopped).toHaveBeenCalledTimes(2);
});

test('bad input on a thread is an input error here', async () => {
  vi.stubEnv('FILETIDE_THREADS', '2');
  await expect(mapInParallel(CHECK_PATH, ['a', REMOTE])).rejects.toThrow(InputError);
});

test("many threads can wait on a caller's signal without a warning", async () => {
  vi.stubEnv('FILETIDE_THREADS', '12');
  const warn = vi.spyOn(process, 'emitWarning');
  const paths = [...'abcdefghijkl'];
  const { signal } = new AbortController();
  expect(await withListeners({ signal }, () => mapInParallel(CHECK_PATH, paths))).toEqual(paths);
  expect(warn).not.toHaveBeenCalled();
});

test('an abort ends tasks that would never end, and leaves no thread', async () => {
  vi.stubEnv('FILETIDE_THREADS', '2');
  const sent = vi.spyOn(Worker.prototype, 'postMessage');
  const controller = new AbortController();
  const { signal } = controller;
  const endless = { module: 'support/thread-team.js', run: serve };
  const call = withListeners({ signal }, () => mapInParallel(endless, [1, 2, 3], { recover: messageOf }));
  while (new Set(sent.mock.contexts).size < 2) await setImmediate();
  controller.abort();
  await expect(call).rejects.toMatchObject({ name: 'AbortError' });
  // Node gives a thread that has ended this id.
  expect([...new Set(sent.mock.contexts)].map(({ threadId }) => threadId)).toEqual([-1, -1]);
});
