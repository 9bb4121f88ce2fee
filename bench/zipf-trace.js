import { cumulativeShares } from '../dist/model/distributions/counts.js';
import { firstAbove } from '../dist/support/arrays.js';
import { mix32, RandomStream } from '../dist/support/random.js';
import { EventBatch } from '../dist/trace/batch.js';
import { traceOfRows } from '../dist/trace/trace.js';

const SKEW = 0.8;
const SIZE_SHAPE = 1.2;
const LEAST_BYTES = 4096;
const MOST_BYTES = 2 ** 30;

/** Independent reads with Zipf popularity and Pareto sizes, spread over `seconds`. Names are scrambled numbers. */
export function zipfTrace({ reads, files, seconds }) {
  return traceOfRows({
    name: 'zipf',
    columns: new Set(),
    paths: [],
    repeatable: true,
    async *rows() {
      const random = RandomStream.named('1', 'bench');
      const shares = cumulativeShares(Float64Array.from({ length: files }, (_, rank) => (rank + 1) ** -SKEW));
      const sizes = shares.map(() =>
        Math.min(MOST_BYTES, Math.floor(LEAST_BYTES * random.next() ** (-1 / SIZE_SHAPE))),
      );
      const batch = new EventBatch();
      for (let done = 0; done < reads; done += batch.length) {
        batch.length = Math.min(batch.capacity, reads - done);
        for (let row = 0; row < batch.length; row++) {
          const rank = firstAbove(shares, random.next());
          batch.time[row] = 1_704_067_200 + Math.floor(((done + row) / reads) * seconds);
          batch.names.setNumber(row, mix32(rank + 1) >>> 0);
          batch.size[row] = sizes[rank];
        }
        yield batch;
      }
    },
  });
}
