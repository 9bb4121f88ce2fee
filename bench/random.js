// Why files keep their own two-word streams: each new file seeds one and draws a few numbers from it.
import seedrandom from 'seedrandom';
import { RandomStream } from '../dist/support/random.js';
import { printHead, printRow } from './process.js';

const FILES = 500_000;
const DRAWS = 8;

export function random() {
  const root = RandomStream.named('1', 'bench');
  const stream = new RandomStream();
  const draw = () => stream.next();
  const sources = {
    RandomStream: (file) => stream.branchFrom(root, file) && draw,
    'seedrandom alea': (file) => seedrandom.alea(String(file)),
    'seedrandom xor128': (file) => seedrandom.xor128(String(file)),
  };
  printHead(`Seeding a stream and drawing ${DRAWS} numbers`, 'Source', 'Time', 'Mean draw');
  for (const [name, seeded] of Object.entries(sources)) {
    const began = performance.now();
    let total = 0;
    for (let file = 0; file < FILES; file++) {
      const next = seeded(file);
      for (let index = 0; index < DRAWS; index++) total += next();
    }
    printRow(name, `${Math.round(((performance.now() - began) / FILES) * 1e6)} ns`, (total / FILES / DRAWS).toFixed(3));
  }
}
