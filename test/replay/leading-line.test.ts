import { expect, test } from 'vitest';
import { LeadingLine } from '../../src/replay/structures/leading-line.js';
import { RandomStream } from '../../src/support/random.js';

/** Each gives a slope, an origin and a base. */
const SHAPES = {
  'idle time × size': (random, now) => [Math.floor(random.next() ** -1.5), now, 0],
  'equal sizes, a few of them empty': (random, now) => [random.below(20) > 0 ? 512 : 0, now, 0],
  'lines that start high or late': (random, now) => [random.next(), now - random.below(5000), random.below(3) * 400],
  'time to come × size, or never': (random, now) =>
    random.below(3) > 0 ? [-1 - random.below(900), now + random.below(1e5), 0] : [0, 0, Infinity],
};

const CLOCKS = {
  steady: (random) => random.next(),
  'coarse, with long gaps': (random) => (random.below(700) > 0 ? 0 : 10 ** random.below(6)),
};

function searchAll(lines, now) {
  let [leader, most] = [undefined, -Infinity];
  for (const line of lines) {
    const measure = line.base + line.slope * (now - line.origin);
    if (measure < most) continue;
    if (measure > most || (Math.abs(line.slope) - Math.abs(leader.slope) || leader.rank - line.rank) > 0) leader = line;
    most = measure;
  }
  return leader;
}

const cases = Object.keys(SHAPES).flatMap((shape) => Object.keys(CLOCKS).map((clock) => [shape, clock]));

test.each(cases)('the leader of thousands is the one that a search finds: %s; time is %s', (shape, clock) => {
  const random = RandomStream.named(shape, clock);
  const contest = new LeadingLine();
  const lines = [];
  const [found, expected] = [[], []];
  for (let rank = 0, time = 1.7e9; rank < 9000; rank++, time += CLOCKS[clock](random)) {
    const isHit = lines.length > 0 && random.below(3) === 0;
    const index = isHit ? random.below(lines.length) : lines.length;
    const seat = isHit ? lines[index].seat : contest.takeSeat();
    const [slope, origin, base] = SHAPES[shape](random, time);
    lines[index] = { seat, slope, origin, base, rank };
    contest.set(seat, slope, origin, base, rank);
    if (random.below(20) === 0) contest.free(lines.splice(random.below(lines.length), 1)[0].seat);
    // The disk first grows, then turns over in bursts, and at last is emptied.
    const leaving = rank === 8999 ? lines.length : random.below(100) === 0 ? random.below(rank < 5000 ? 20 : 200) : 0;
    for (let count = 0; count < leaving && lines.length > 0; count++) {
      const leader = searchAll(lines, time);
      expected.push(leader.seat);
      found.push(contest.leader({ time }));
      contest.free(lines.splice(lines.indexOf(leader), 1)[0].seat);
    }
  }
  expect(found.length).toBeGreaterThan(4000);
  expect(found).toEqual(expected);
});
