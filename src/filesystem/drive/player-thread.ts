import { parentPort, workerData } from 'node:worker_threads';
import { type Job, Player } from './player.js';

const player = new Player(workerData);

// Each message is answered once: a job when it is done, and null with the tally so far.
parentPort?.on('message', (job: Job | null) => {
  if (job) player.run(job);
  parentPort?.postMessage(job ? null : player.tally);
});
