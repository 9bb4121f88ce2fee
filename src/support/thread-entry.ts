// What a `Thread` runs.
import { parentPort, workerData } from 'node:worker_threads';
import { channelOver, load, replyTo, type ThreadCall } from './thread.js';

if (parentPort) {
  const channel = channelOver(parentPort);
  await load(workerData);
  parentPort.postMessage(await replyTo(await channel.receive<ThreadCall>(), channel));
}
