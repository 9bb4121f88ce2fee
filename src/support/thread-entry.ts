// What a `Thread` runs.
import { parentPort, workerData } from 'node:worker_threads';
import { channelOver, load, replyTo } from './thread.js';
import type { ThreadCall } from './thread-call.js';

if (parentPort) {
  if (process.env.FILETIDE_DEBUG) process.setSourceMapsEnabled(true);
  const channel = channelOver(parentPort);
  await load(workerData);
  parentPort.postMessage(await replyTo(await channel.receive<ThreadCall>(), channel));
}
