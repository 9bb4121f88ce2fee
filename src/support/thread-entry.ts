// What a `Thread` runs.
import { parentPort, workerData } from 'node:worker_threads';
import { lineOver, replyTo } from './thread.js';

parentPort?.postMessage(await replyTo(workerData, lineOver(parentPort)));
