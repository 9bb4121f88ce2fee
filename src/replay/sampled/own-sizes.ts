import type { FileWeights } from '../../trace/sampling/weights.js';
import type { Admission } from '../admission/admission.js';
import { blankAccess } from '../engines/engine.js';
import type { Access, EventPolicy } from '../policy.js';

const TOLD_OF_A_FILE = ['begin', 'insert', 'hit', 'admits', 'miss', 'usedAgain'];
const ASKED_FOR_A_FILE = ['evict', 'nextVictim'];
const TOLD_NO_SIZE = ['reserve', 'remove', 'forget', 'holding'];

type Method = (...values: unknown[]) => unknown;

/** A policy or an admission rule that is told each file's own size in a sample, and not the room that it takes. */
export function withOwnSizes<Inner extends EventPolicy | Admission>(inner: Inner, weights: FileWeights): Inner {
  const told = blankAccess();
  let arriving = 0;
  const own = (access: Access) => {
    told.time = access.time;
    told.size = weights.sizeOfOne(arriving, access.size);
    told.lastUse = access.lastUse;
    told.born = access.born;
    told.position = access.position;
    told.nextPosition = access.nextPosition;
    told.nextTime = access.nextTime;
    return told;
  };
  const outer: Record<string, unknown> = {};
  const wrap = (names: string[], wrapped: (method: Method) => unknown) => {
    for (const name of names) {
      const method = (inner as unknown as Record<string, Method | undefined>)[name];
      if (method) outer[name] = wrapped(method.bind(inner));
    }
  };
  wrap(TOLD_NO_SIZE, (method) => method);
  wrap(ASKED_FOR_A_FILE, (method) => (access: Access) => method(own(access)));
  wrap(TOLD_OF_A_FILE, (method) => (file: number, access: Access, more: unknown) => {
    arriving = file;
    return method(file, own(access), more);
  });
  return outer as unknown as Inner;
}
