// Goes through a run without carrying it out.
import { Op } from '../trace/batch.js';
import type { Holdings } from './holdings.js';
import { type Ledger, NO_STYLE, UNSURE } from './ledger.js';
import { Field, needsLaying, type Script, STEP_FIELDS } from './steps.js';
import { ABSENT, type Action, type Demand } from './target.js';

/** `before` and `after` are the file's sizes. */
type Visit = (action: Action, file: number, before: number, after: number, sent: number, parts: number) => void;

export interface Rehearsed {
  script: Script;
  check: boolean;
  clean: boolean;
}

async function rehearse({ states, count }: Ledger, { script, check, clean }: Rehearsed, visit: Visit): Promise<void> {
  const held = states.size.slice(0, count);
  const lacksContents = Uint8Array.from(held, (_, file) => Number(check && states.style[file] === NO_STYLE));
  const change = (action: Action, file: number, after: number) => {
    visit(action, file, held[file], after, Math.max(after, 0), 1);
    held[file] = after;
    lacksContents[file] = 0;
  };
  for (const phase of ['populate', 'play'] as const) {
    for await (const steps of script.steps(phase)) {
      for (let at = 0; at < steps.length; at += STEP_FIELDS) {
        const file = steps[at + Field.file];
        const op = steps[at + Field.op];
        const size = steps[at + Field.size];
        if (op === Op.create || needsLaying(op, size, held[file], lacksContents[file] === 1))
          change('create', file, size);
        if (op === Op.read) visit('read', file, size, size, steps[at + Field.sent], steps[at + Field.parts]);
        else if (op === Op.write) change('write', file, size);
        else if (op === Op.delete) change('delete', file, ABSENT);
      }
    }
  }
  for (let file = 0; clean && file < count; file++) if (held[file] !== ABSENT) change('delete', file, ABSENT);
}

export function demandOf({ ledger, others }: Holdings, run: Rehearsed): Demand {
  return {
    others: { count: others.size, first: others.keys().next().value },
    forEach: (visit) =>
      rehearse(ledger, run, (action, _file, _before, _after, sent, parts) => visit(action, sent, parts)),
    async peak(blockBytes) {
      const blocksOf = (size: number) => Math.ceil(Math.max(size, 0) / blockBytes);
      const most = { bytes: 0, files: 0 };
      let [blocks, files] = [0, 0];
      await rehearse(ledger, run, (_action, _file, before, after) => {
        blocks += blocksOf(after) - blocksOf(before);
        files += Number(after !== ABSENT) - Number(before !== ABSENT);
        most.bytes = Math.max(most.bytes, blocks * blockBytes);
        most.files = Math.max(most.files, files);
      });
      return most;
    },
  };
}

/** The ledger's sizes, with `UNSURE` for each file that the run will change. */
export async function sizesIfKilled(ledger: Ledger, run: Rehearsed): Promise<Float64Array> {
  const sizes = ledger.states.size.slice();
  await rehearse(ledger, { ...run, clean: false }, (action, file) => {
    if (action !== 'read') sizes[file] = UNSURE;
  });
  return sizes;
}
