import { raiseCaution } from '../../support/running-call.js';
import { type EventBatch, Op } from '../../trace/batch.js';
import { feed, type Trace } from '../../trace/trace.js';
import { judgeAccessTimes } from './access-times.js';
import { FileTally } from './file-tally.js';

/** Cautions where the access times of a listing made at `time` would give a wrong picture of what is cold. */
export async function cautionOfAccessTimes(trace: Trace, time: number): Promise<void> {
  const tally = new FileTally(time);
  const consume = ({ length, op, size, born, seen, user }: EventBatch) => {
    for (let row = 0; row < length; row++)
      if (op[row] === Op.present) tally.add(size[row], born[row], seen[row], user[row]);
  };
  await feed(trace, [{ consume }]);
  const { verdict, run } = judgeAccessTimes(tally);
  if (run) raiseCaution({ kind: 'read-in-one-pass', share: run.files / tally.files, days: run.began });
  else if (verdict !== 'trusted') raiseCaution({ kind: 'no-access-times' });
}
