import { quoted } from '../../support/errors.js';
import { type EventBatch, OP_NAMES, Op } from '../batch.js';
import { isoDate } from './fields/dates.js';
import { Move, NAME_JOINT } from './fields/operations.js';

/** A batch's first row, whose size may not yet be settled, and which in a listing has no time yet. */
export function eventInWords({ time, op, names, size, born, seen, user, labels }: EventBatch): string {
  const dated = (words: string, seconds: number) => (Number.isFinite(seconds) ? [`${words} ${isoDate(seconds)}`] : []);
  const [name] = op[0] === Move.rename ? names.text(0).split(NAME_JOINT) : [names.text(0)];
  return [
    `${OP_NAMES[op[0]] ?? (op[0] === Move.rename ? 'rename' : 'delete')} of ${quoted(name)}`,
    ...dated('at', time[0]),
    ...(op[0] === Op.delete || op[0] >= Move.rename || !Number.isInteger(size[0])
      ? []
      : [size[0] < 0 ? `at least ${-1 - size[0]} B` : `${size[0]} B`]),
    ...(op[0] === Op.present ? [...dated('born', born[0]), ...dated('seen', seen[0])] : []),
    ...(labels.text(user[0]) === '' ? [] : [`user ${quoted(labels.text(user[0]))}`]),
  ].join(', ');
}
