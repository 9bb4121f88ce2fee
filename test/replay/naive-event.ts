import {
  bytesOf,
  countMigration,
  countReference,
  emptyCounts,
  greatest,
  naiveDrives,
  newFile,
  nextReference,
} from './naive-files.js';
import { DAY } from './random-traces.js';

/** Replay by event with plain lists, straight from the rules in docs/reference/replay.md. */
export function naiveByEvent(events, makePolicy, capacity, rules = {}) {
  const { warmup = 0, highWatermark = 1, lowWatermark = highWatermark, nightly, minResidency = 0, drives = 1 } = rules;
  const [high, low] = [highWatermark, lowWatermark].map((share) => Math.round(share * capacity));
  const policy = makePolicy(capacity);
  const mount = naiveDrives(drives);
  const zero = () => ({ ...emptyCounts(), mounts: 0, earlyMigrations: 0, bytesMigratedAtNight: 0 });
  const counted = zero();
  const live = new Map();
  let passedOver = [];
  let now = events[0].time;
  let started = false;
  let placing = [];
  const counts = () => (now >= events[0].time + warmup ? counted : zero());
  const onDisk = () => [...live.values()].filter((file) => file.onDisk);
  const used = () => bytesOf(onDisk());
  const isProtected = ({ arrived }) => now < arrived + minResidency;

  const leavePolicy = (file) => {
    if (!passedOver.includes(file)) policy.remove(file);
    passedOver = passedOver.filter((other) => other !== file);
  };
  const migrate = (file) => {
    if (placing.length === 0 || (started && !placing.includes(file))) countMigration(counts(), file);
    if (file.onDisk && isProtected(file)) counts().earlyMigrations++;
    file.onDisk = false;
  };
  /** Evicts down to `bytes`, then breaks residencies down to `forcedBytes`. Says if it passed `spared` over. */
  const drain = (bytes, forcedBytes = Infinity, spared = undefined) => {
    let setAside = false;
    while (used() > Math.min(bytes, forcedBytes)) {
      const withPolicy = () => onDisk().length - passedOver.length - setAside;
      while (passedOver.every(isProtected) && withPolicy() > 0) passedOver.push(policy.evict(now));
      let victim = passedOver.find((file) => !isProtected(file));
      if (!victim && used() <= forcedBytes) break;
      victim ??= greatest(passedOver, ({ arrived }) => [-arrived]);
      passedOver = passedOver.filter((file) => file !== victim);
      if (victim === spared) setAside = true;
      else migrate(victim);
    }
    return setAside;
  };
  const admit = (file, isRecall = false) => {
    const needsRoom = placing.length === 0 && used() + file.size > high;
    if (file.size > capacity || policy.admits?.(file, needsRoom, isRecall) === false)
      return file.dirty && migrate(file);
    if (needsRoom) drain(Math.max(0, low - file.size), capacity - file.size);
    Object.assign(file, { onDisk: true, arrived: placing.length === 0 ? now : -Infinity });
    policy.insert(file);
  };
  const hit = (file, resized) => {
    if (passedOver.includes(file)) {
      leavePolicy(file);
      policy.miss?.(file);
      policy.insert(file);
    } else policy.hit(file);
    if (!resized) return;
    if (file.size > capacity) {
      policy.remove(file);
      migrate(file);
    } else if (used() > high && drain(Math.max(low, file.size), capacity, file)) policy.insert(file);
  };

  const rows = events.map((event, row) => ({ ...event, next: nextReference(events, row, event.file) }));
  const discard = (name) => {
    const old = live.get(name);
    if (old?.onDisk) leavePolicy(old);
    if (old) policy.forget?.(old);
    live.delete(name);
  };
  const place = (files) => {
    const order = rules.presentOrder ?? 'last';
    placing = files.sort((a, b) => a[order] - b[order]);
    for (const file of placing) {
      discard(file.name);
      live.set(file.name, file);
      policy.begin?.(file);
      admit(file);
    }
    drain(high, capacity);
    placing = [];
  };

  let present = [];
  for (const [row, event] of rows.entries()) {
    const { time, op = 'read', size, next } = event;
    for (let night = (Math.floor(now / DAY) + 1) * DAY; nightly !== undefined && night <= time; night += DAY) {
      now = night;
      const before = used();
      drain(Math.round(nightly * capacity));
      counts().bytesMigratedAtNight += before - used();
    }
    now = time;
    if (op === 'present') {
      present.push({ ...newFile(event), next, dirty: true });
      const after = rows[row + 1];
      const isSameRun = started ? after?.time === time : Math.floor(after?.time / DAY) === Math.floor(time / DAY);
      if (after?.op === 'present' && isSameRun) continue;
      place(present);
      present = [];
      continue;
    }
    started = true;
    const old = live.get(event.file);
    if (op === 'create' || op === 'delete') discard(event.file);
    if (op === 'delete') continue;
    const file = live.get(event.file) ?? newFile(event);
    const resized = file.size !== size;
    live.set(file.name, Object.assign(file, { size, next, last: now }));
    file.dirty = op !== 'read' || (file.onDisk && file.dirty);
    if (file === old) file.uses.push(now);
    else policy.begin?.(file);
    if (op !== 'create') countReference(counts(), size, file.onDisk);
    if (file.onDisk) {
      hit(file, resized);
      continue;
    }
    if (op !== 'create') {
      if (!old) counts().coldMisses++;
      if (mount(event)) counts().mounts++;
      policy.miss?.(file);
    }
    admit(file, op !== 'create');
  }
  if (!minResidency) delete counted.earlyMigrations;
  if (nightly === undefined) delete counted.bytesMigratedAtNight;
  return { capacity, ...counted };
}
