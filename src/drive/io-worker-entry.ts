import { parentPort, workerData } from 'node:worker_threads';
import { IoWorker, type Job } from './io-worker.js';

const ioWorker = new IoWorker(workerData);

// Each message is answered once: a job when it is done, and null with the tally so far.
parentPort?.on('message', (job: Job | null) => {
  if (job) ioWorker.run(job);
  parentPort?.postMessage(job ? null : ioWorker.tally);
});
