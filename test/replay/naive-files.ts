export function emptyCounts() {
  const traffic = { bytesReferenced: 0, bytesRecalled: 0, bytesMigrated: 0, bytesWrittenBack: 0 };
  return { references: 0, misses: 0, coldMisses: 0, ...traffic };
}

export function countReference(counts, size, isHit) {
  counts.references++;
  counts.bytesReferenced += size;
  if (!isHit) counts.misses++;
  if (!isHit) counts.bytesRecalled += size;
}

export function countMigration(counts, { size, dirty }) {
  counts.bytesMigrated += size;
  if (dirty) counts.bytesWrittenBack += size;
}

export const isReference = ({ op = 'read' }) => op === 'read' || op === 'write';

/** The new contents that a row brings, with their history. */
export function newFile({ time, op, file: name, size, born, seen }) {
  const last = op === 'present' ? (seen ?? born ?? time) : time;
  return { name, size, last, uses: [last], born: op === 'present' ? (born ?? last) : time };
}

/** The next reference to the contents that a file has after row `position`. */
export function nextReference(events, position, name) {
  const at = events.findIndex(({ file, op }, row) => row > position && file === name && op !== 'present');
  return at >= 0 && isReference(events[at]) ? { row: at, time: events[at].time } : { row: Infinity, time: Infinity };
}

/** The item whose list of keys is the greatest, compared key by key. */
export function greatest(items, keysOf) {
  return items.reduce((best, item) => {
    const [ours, theirs] = [keysOf(item), keysOf(best)];
    const first = ours.findIndex((key, index) => key !== theirs[index]);
    return first >= 0 && ours[first] > theirs[first] ? item : best;
  });
}

export function smoothed(intervals, k) {
  return intervals.reduce((average, interval) => k * average + (1 - k) * interval);
}

export const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
export const bytesOf = (files) => total(files.map(({ size }) => size));

export function naiveDrives(count) {
  let loaded = [];
  const lastRequest = {};
  /** Says whether the recall takes a mount. */
  return ({ volume, request }) => {
    if (volume === undefined || (request !== undefined && lastRequest[volume] === request)) return false;
    if (request !== undefined) lastRequest[volume] = request;
    const mounts = !loaded.includes(volume);
    loaded = [volume, ...loaded.filter((other) => other !== volume)].slice(0, count);
    return mounts;
  };
}
