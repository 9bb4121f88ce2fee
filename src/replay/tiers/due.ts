// When a rule acts on a file. The replay and the bill of a file's history both go by this.
import { SECONDS_PER_DAY } from '../../support/time.js';
import type { Move } from './layout.js';
import type { Listed } from './listed-tiers.js';

/** Azure brings a blob back on a read at most this often. */
const RETURN_INTERVAL = 30 * SECONDS_PER_DAY;

/** What a rule may ask of a file. `moved` is when a rule last moved it. */
export interface FileState {
  place: number;
  ownSize: number;
  lastUse: number;
  written: number;
  created: number;
  moved: number;
}

/** When the move falls due, if nothing happens to the file first. */
export function dueUnder(move: Move, file: FileState): number {
  const { place, ownSize, written } = file;
  if (move.to <= place || ownSize < move.minimumSize || ownSize > move.maximumSize) return Infinity;
  if (written >= move.createdBefore || (move.from && !move.from.includes(place))) return Infinity;
  const byUse = Math.max(file.lastUse + move.idle, written + move.age);
  return Math.max(byUse, file.created + move.sinceCreation, file.moved + move.sinceMove, move.date);
}

/** Whether a read brings a file back from `place`, where it would otherwise stay. */
export function returnsOnRead(moves: readonly Move[], place: number, secondsSinceReturn: number): boolean {
  if (secondsSinceReturn < RETURN_INTERVAL) return false;
  for (let at = 0; at < moves.length; at++) if (moves[at].returnsOnRead && moves[at].to === place) return true;
  return false;
}

/** Those of the moves that can act on a blob which has no tiers, if it is one. */
export function movesOnBlob(moves: readonly Move[], untiered: Listed['untiered']): readonly Move[] {
  return untiered ? moves.filter(({ takesAppendBlobs }) => takesAppendBlobs && untiered === 'append') : moves;
}

/** A service that is turned on at a switch, such as Autoclass, knows nothing of earlier reads. It changes `moves`. */
export function turnOn(moves: readonly Move[], former: readonly Move[], time: number): void {
  for (const move of moves) {
    if (move.fixed && !former.some(({ to, fixed }) => fixed && to === move.to)) move.date = time + move.idle;
  }
}
