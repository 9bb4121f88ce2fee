import { quoted, suggest } from '../../../support/errors.js';
import { OP_NAMES, Op } from '../../batch.js';
import type { Description } from '../descriptions/schema.js';
import type { ReadOptions } from '../options.js';
import { BadRecord } from '../record-faults.js';

/** Codes that follow those of `Op`, and last only until `Moves` has seen the log. */
export const MoveOp = { rename: 5, deleteTree: 6 } as const;
/** A rename's row has the old name, this, and the new name. */
export const NAME_JOINT = '\0';

const CODES = { ...Op, rename: MoveOp.rename, 'delete-tree': MoveOp.deleteTree };

/** An operation's code, or the reason why its record is left out. */
export type OpMeaning = number | string;

const WORDS: Record<keyof typeof CODES, string> = {
  read: `read r get gets getobject access reference download retrieve recall
    rest.get.object website.get.object rest.copy.object_get rest.copy.part_get`,
  write: 'write w update modify append patch',
  create: `create put putobject set add upload copy copyobject
    rest.put.object rest.post.object rest.copy.object rest.post.upload`,
  delete: `delete del deleteobject remove rm unlink
    rest.delete.object batch.delete.object s3.expire.object s3.create.deletemarker`,
  present: 'present',
  rename: 'rename renamed move moved mv',
  'delete-tree': 'delete-tree rmdir rmtree deletedir deletedirectory deletefolder',
};
const OPS = new Map(
  Object.entries(CODES).flatMap(([op, code]) =>
    WORDS[op as keyof typeof CODES].split(/\s+/).map((word) => [word, code] as const),
  ),
);

const MOVES_NO_OBJECT =
  /^(head(object)?|options|post|connect|trace|prop(find|patch)|list(objects)?|stat|getattr|(rest|batch|s3|website|soap)\.[\w.]{1,60})$/;

/** The meaning that `--ops` gives to a word, in any letter case. */
function givenOperation(word: string, given: ReadOptions['ops'] = {}): OpMeaning | undefined {
  const [name, meaning] = Object.entries(given).find(([name]) => name.toLowerCase() === word.toLowerCase()) ?? [];
  return meaning === 'skip' ? `${name} (skipped by --ops)` : meaning && CODES[meaning];
}

/** What a word in an op column means, or undefined if it is unknown. */
export function knownOperation(text: string, given: ReadOptions['ops']): OpMeaning | undefined {
  const word = text.trim().toLowerCase();
  const known = givenOperation(word, given) ?? OPS.get(word);
  return known ?? (MOVES_NO_OBJECT.test(word) ? `${word.toUpperCase()} request` : undefined);
}

/** Whether a log is said to delete whole folders, or does so among these first words of its op column. */
export function deletesTrees(given: ReadOptions['ops'], { ops }: Description, words: readonly string[]): boolean {
  const isSaid = Object.values({ ...ops, ...given }).includes('delete-tree');
  return isSaid || words.some((word) => knownOperation(word, given) === MoveOp.deleteTree);
}

/** Reads the words of an op column: by `--ops`, then by the format's own list, then as they are usually meant. */
export function operationReader(
  given: ReadOptions['ops'],
  { ops = {}, otherOps }: Description,
  follows: { renames: boolean; trees: boolean },
): (text: string) => OpMeaning {
  const own = new Map(Object.entries(ops).map(([word, meaning]) => [word.toLowerCase(), meaning]));
  return (text) => {
    const word = text.trim();
    const meaning = own.get(word.toLowerCase()) ?? (otherOps === 'skip' ? 'skip' : undefined);
    const leftOut = `${word.slice(0, 60).toUpperCase() || 'unnamed'} request`;
    const known =
      givenOperation(word, given) ??
      (meaning === 'skip' ? leftOut : meaning ? CODES[meaning] : knownOperation(word, given));
    if (known === MoveOp.rename && !follows.renames) {
      throw new BadRecord(
        `it is a rename, but no column is known to hold the new name. --columns to=COLUMN names one.`,
      );
    }
    if (known === MoveOp.deleteTree && !follows.trees) {
      throw new BadRecord(`it deletes a folder, as none of the first records does. Give --ops ${word}=delete-tree.`);
    }
    if (known !== undefined) return known;
    throw new BadRecord(
      `the op is ${text === '' ? 'missing' : quoted(text)}.${suggest(text, OP_NAMES)} --ops WORD=OP gives a word a meaning; --columns op=none ignores the column.`,
    );
  };
}
