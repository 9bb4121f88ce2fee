import {
  AGAIN,
  FOLDER,
  IDLE_BANDS,
  idleBand,
  kindsByIdle,
  NEW,
  STEP_KINDS,
} from '../../model/parts/fitted/sessions/bands.js';
import type { Sessions, Steps } from '../../model/parts/fitted/sessions/schema.js';
import { ratio, sum } from '../../support/arrays.js';
import { warm } from '../../support/warm.js';
import { isReference, Op } from '../../trace/batch.js';
import type { FileFolders } from '../tree/file-folders.js';
import { sharesByBand } from './crowds.js';

const NONE = -1;
/** A file's record. */
const [LAST_USE, LAST_USER, LAST_NEXT] = [0, 1, 2];
const FIELDS = 4;
const KINDS = STEP_KINDS.length;
/** A file so many steps back lies beyond a session's reach, so it shows what kinds of step come about unaided. */
const FAR_STEPS = 64;
/** Over so many steps, a kind's share must differ from that by this much, or the order says nothing. */
const ORDER = { steps: 250_000, share: 0.005 };

/** Counts the kinds of step from each user's file to the next. Which files they were is not kept. */
export class StepTally {
  private readonly records: Int32Array;
  private readonly lastFile: Int32Array;
  private readonly lastIdle: Float64Array;
  private readonly lastAt: Uint32Array;
  private position = 0;
  private user = NONE;
  /** The steps by band, without an interruption and then with one, and for each the steps of every kind. */
  private readonly steps = new Float64Array(2 * IDLE_BANDS);
  private readonly byKind = new Float64Array(2 * IDLE_BANDS * KINDS);
  private readonly topFolder: number;
  /** Only without users and folders: the latest steps' files, how long each had been idle, and when it was used. */
  private readonly recent: Float64Array | undefined;
  /** For each kind: the steps from the last file, less those from the one far back. */
  private readonly excess = new Float64Array(KINDS);
  private references = 0;

  constructor(
    files: number,
    private readonly users: number,
    private readonly folders: FileFolders | undefined,
  ) {
    this.records = new Int32Array(files * FIELDS).fill(NONE);
    this.lastFile = new Int32Array(users).fill(NONE);
    this.lastIdle = new Float64Array(users);
    this.lastAt = new Uint32Array(users);
    this.topFolder = folders?.paths.findIndex((path) => path === '' || path === '/') ?? NONE;
    this.recent = users === 1 && !folders ? new Float64Array(3 * FAR_STEPS) : undefined;
  }

  warm(files: Int32Array, from: number, to: number): void {
    warm(this.records, files, from, to, FIELDS);
  }

  add(file: number, user: number, op: number): void {
    if (isReference(op)) this.step(file, user);
    this.records[file * FIELDS + LAST_USE] = this.position++;
    this.records[file * FIELDS + LAST_USER] = op === Op.delete ? NONE : user;
  }

  finish(): Pick<Sessions, 'allSteps' | 'steps' | 'interruptedSteps'> {
    const { recent, references, excess } = this;
    if (recent && references >= ORDER.steps && excess.every((steps) => Math.abs(steps) < ORDER.share * references))
      return { allSteps: {}, steps: {} };
    const isInterrupted = this.steps.subarray(IDLE_BANDS).some((steps) => steps > 0);
    const shareOf = (kind: (typeof STEP_KINDS)[number]) => {
      const steps = sum(this.byKind.filter((_, at) => at % KINDS === STEP_KINDS.indexOf(kind)));
      return Number(ratio(steps, sum(this.steps)).toFixed(3));
    };
    return {
      allSteps: {
        habit: shareOf('habit'),
        ...(this.folders && { folder: shareOf('folder') }),
        ...(this.users > 1 && { again: shareOf('again') }),
      },
      steps: this.sharesFrom(0),
      ...(isInterrupted && { interruptedSteps: this.sharesFrom(IDLE_BANDS) }),
    };
  }

  private step(file: number, user: number): void {
    const { lastFile, lastIdle, records } = this;
    const before = lastFile[user];
    const idle = records[file * FIELDS + LAST_USE] === NONE ? NEW : this.position - records[file * FIELDS + LAST_USE];
    if (before !== NONE) {
      const kinds =
        kindsByIdle(
          records[before * FIELDS + LAST_NEXT] === file,
          lastIdle[user],
          this.position - this.lastAt[user],
          idle,
        ) |
        (records[file * FIELDS + LAST_USER] === user ? AGAIN : 0) |
        (this.shareFolder(before, file) ? FOLDER : 0);
      const row = (user === this.user ? 0 : IDLE_BANDS) + idleBand(lastIdle[user]);
      this.steps[row]++;
      for (let left = kinds; left !== 0; left &= left - 1) this.byKind[row * KINDS + 31 - Math.clz32(left & -left)]++;
      if (this.recent) this.compare(this.recent, kinds, file, idle);
      records[before * FIELDS + LAST_NEXT] = file;
    }
    lastFile[user] = file;
    lastIdle[user] = idle;
    this.lastAt[user] = this.position;
    this.user = user;
  }

  private compare(recent: Float64Array, kinds: number, file: number, idle: number): void {
    const at = 3 * (this.references % FAR_STEPS);
    if (this.references++ >= FAR_STEPS) {
      const far = kindsByIdle(
        this.records[(recent[at] | 0) * FIELDS + LAST_NEXT] === file,
        recent[at + 1],
        this.position - recent[at + 2],
        idle,
      );
      // With one user, a step is `again` wherever it comes from.
      for (let kind = 0; kind < KINDS && (kinds & ~AGAIN) !== far; kind++)
        this.excess[kind] += (((kinds & ~AGAIN) >> kind) & 1) - ((far >> kind) & 1);
    }
    recent[at] = file;
    recent[at + 1] = idle;
    recent[at + 2] = this.position;
  }

  private shareFolder(one: number, other: number): boolean {
    const folder = this.folders?.folder;
    return folder !== undefined && folder[one] === folder[other] && folder[one] !== this.topFolder;
  }

  private sharesFrom(firstRow: number): Steps {
    const steps = this.steps.subarray(firstRow, firstRow + IDLE_BANDS);
    const applies = (name: string) => (name === 'again' ? this.users > 1 : name !== 'folder' || this.folders);
    const byKind = STEP_KINDS.map((name, kind) => {
      const parts = steps.map((_, band) => this.byKind[(firstRow + band) * KINDS + kind]);
      return [name, sharesByBand(parts, steps)] as const;
    });
    return Object.fromEntries(byKind.filter(([name]) => applies(name)));
  }
}
