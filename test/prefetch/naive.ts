const live = (file) => (file && !file.deleted ? file : undefined);
const endsInStreak = (seen, m) => seen.length >= m && seen.slice(-m).every((file) => file === seen.at(-1));

/** Each rule gives the new guess from all the successors seen, and the old guess if its file still lives. */
const RULES = {
  first: (seen, old) => old ?? seen.at(-1),
  last: (seen) => seen.at(-1),
  stable: (seen, old, { m }) => (endsInStreak(seen, m) || !old ? seen.at(-1) : old),
};

function mostPopular(seen, { k, n }) {
  const recent = seen.slice(-n).filter(live).reverse();
  const count = (file) => recent.filter((other) => other === file).length;
  const most = Math.max(k, ...recent.map(count));
  return recent.find((file) => count(file) === most);
}

function learn(record, next, name, parameters) {
  const old = live(record.guess);
  if (name === 'first-stable' && old) return;
  record.seen.push(next);
  if (name === 'first-stable') record.guess = endsInStreak(record.seen, parameters.m) ? next : undefined;
  else record.guess = RULES[name]?.(record.seen, old, parameters);
}

/** Scores a predictor with an object for each file, so that no id is ever used again. */
export function naiveScores(events, name, parameters, perUser, warmup) {
  const files = new Map();
  const streams = new Map();
  for (const { time, op, file: fileName, user } of events) {
    const file = files.get(fileName) ?? { deleted: false };
    files.set(fileName, file);
    if (op === 'delete') {
      file.deleted = true;
      files.delete(fileName);
    }
    if (op !== 'read' && op !== 'write') continue;
    const key = perUser ? String(user ?? '') : '';
    if (!streams.has(key)) streams.set(key, { records: new Map(), score: { references: 0, correct: 0, incorrect: 0 } });
    const stream = streams.get(key);
    if (time >= events[0].time + warmup) {
      stream.score.references++;
      if (stream.guess) stream.score[stream.guess === file ? 'correct' : 'incorrect']++;
    }
    if (!stream.records.has(file)) stream.records.set(file, { seen: [] });
    if (stream.latest) learn(stream.records.get(stream.latest), file, name, parameters);
    const record = stream.records.get(file);
    stream.guess = name === 'recent-popularity' ? mostPopular(record.seen, parameters) : live(record.guess);
    stream.latest = file;
  }
  return [...streams].map(([user, { score }]) => ({ user, ...score }));
}
