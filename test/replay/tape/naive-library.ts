/**
 * A library second by second, from the rules in docs/reference/hierarchies.md, under a disk that is never full. Times
 * are whole, and a byte takes a second. Files that are created are larger than that disk, so they are written straight
 * to tape.
 */
export function naiveLibrary(events, { drives: count, load, locate, unload, order }) {
  const drives = Array.from({ length: count }, () => ({ volume: undefined, job: undefined, idleSince: -Infinity }));
  const recalls = new Map();
  const references = [];
  const counts = { mounts: 0, longestQueue: 0, busySeconds: 0 };
  const end = events.at(-1).time;
  let queue = [];
  let turns = 0;
  const start = (job, drive, now) => {
    const isMount = drive.volume !== job.volume;
    const mounting = isMount ? load + (drive.volume === undefined ? 0 : unload) : 0;
    const streams = job.isWrite && !isMount && drive.last.isWrite;
    Object.assign(job, { start: now, turn: turns++, end: now + mounting + (streams ? 0 : locate) + job.size });
    Object.assign(drive, { volume: job.volume, job, last: job });
    counts.mounts += isMount;
    queue = queue.filter((other) => other !== job);
  };
  for (let now = events[0].time; now <= end || drives.some(({ job }) => job); now++) {
    for (const { op, file, size, volume, request } of events.filter(({ time }) => time === now)) {
      if (op === 'create') {
        const waiting = queue.find((job) => job.isWrite && job.volume === volume);
        if (waiting) waiting.size += size;
        else queue.push({ isWrite: true, volume, size });
        continue;
      }
      if (!recalls.has(file)) queue.push(recalls.set(file, { arrival: now, volume, request, size }).get(file));
      references.push({ time: now, recall: recalls.get(file) });
    }
    const finished = drives.filter(({ job }) => job?.end === now).sort((a, b) => a.job.turn - b.job.turn);
    for (const drive of finished) Object.assign(drive, { job: undefined, idleSince: turns++ });
    for (const drive of drives.filter(({ job }) => !job)) {
      const next = queue.find(({ volume }) => volume === drive.volume);
      const goesOn = finished.includes(drive) && next?.request !== undefined && next.request === drive.last.request;
      if (next && (order === 'volume' || goesOn)) start(next, drive, now);
    }
    for (const job of queue) {
      const [idlest] = drives.filter((drive) => !drive.job).sort((a, b) => (a.idleSince > b.idleSince ? 1 : -1));
      const drive = drives.find(({ volume }) => volume === job.volume) ?? idlest;
      if (drive && !drive.job) start(job, drive, now);
    }
    counts.longestQueue = Math.max(counts.longestQueue, queue.filter(({ isWrite }) => !isWrite).length);
    if (now < end) counts.busySeconds += drives.filter(({ job }) => job).length;
  }
  return {
    ...counts,
    queueWaits: [...recalls.values()].map(({ arrival, start }) => start - arrival),
    accessTimes: references.map(({ time, recall }) => Math.max(0, recall.end - time)),
  };
}
