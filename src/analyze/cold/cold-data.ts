import type { EventBatch } from '../../trace/batch.js';
import { type BatchConsumer, feed, type Trace } from '../../trace/trace.js';
import { FilesAtEnd } from './files-at-end.js';
import { folderLength } from './folder-names.js';
import { FolderSample } from './folder-sample.js';
import { addHolding, type FolderRow, FolderTable, type IdleHolding, nothingHeld } from './folder-table.js';
import { FolderTree, type TreeFolder } from './folder-tree.js';
import { type MoveRule, type RuleAdvice, RuleTally, takes, USUAL_IDLE } from './rules.js';

export interface ColdOptions extends Partial<MoveRule> {
  /** Asks for every folder down to this depth. */
  depth?: number;
  /** What counts as idle is the advised wait, if there is one. */
  followsAdvice?: boolean;
}

/** The files that are there when the trace ends. Those that the rule takes count as idle. */
export interface ColdSummary extends MoveRule, IdleHolding {
  idleFiles: number;
  /** If not, files are only known to be unchanged. */
  showsReads: boolean;
  /** The rule that gets most for least. */
  advice: RuleAdvice | null;
  /** Up to 1,000 folders, those with most bytes or idle bytes first. */
  tree: TreeFolder[];
  /** null unless a depth was given. */
  folders: FolderRow[] | null;
}

/** What is cold, where it lies, and which rule would move it. It shares two passes with others, and may take a third. */
export class ColdData {
  readonly firstPass = new FilesAtEnd();
  readonly secondPass: BatchConsumer;
  private readonly rules: RuleTally;
  private readonly held = nothingHeld();
  private idleFiles = 0;
  private readonly heavy = new FolderSample();
  private readonly cold = new FolderSample();

  constructor(private readonly options: ColdOptions) {
    this.rules = new RuleTally(options.idle);
    const given = ruleOf(options);
    const widest = options.followsAdvice ? { ...given, idle: this.rules.waits[0] } : given;
    this.secondPass = this.firstPass.visiting(({ names, size, weight }, row, idleTime) => {
      this.rules.add(idleTime, size[row], weight[row]);
      this.held.files += weight[row];
      this.held.bytes += size[row];
      if (takes(given, idleTime, size[row], weight[row])) {
        this.idleFiles += weight[row];
        this.held.idleBytes += size[row];
      }
      if (folderLength(names, row) === 0) return;
      // Empty files count for a little, so that a small tree is found whole.
      this.heavy.add(names, row, size[row] + 1);
      if (takes(widest, idleTime, size[row], weight[row])) this.cold.add(names, row, size[row]);
    });
  }

  async summary(trace: Trace): Promise<ColdSummary> {
    const { depth, followsAdvice } = this.options;
    const advice = this.rules.advice();
    const followed = followsAdvice && advice;
    const rule = followed ? { idle: advice.idle, minSize: 0 } : ruleOf(this.options);
    const idle = followed ? advice.anySize : { files: this.idleFiles, bytes: this.held.idleBytes };
    const paths = [...this.heavy.paths(), ...this.cold.paths()];
    const tree = new FolderTree(paths);
    const table = depth === undefined ? undefined : new FolderTable(depth);
    const visit = ({ names, size, weight }: EventBatch, row: number, idleTime: number) => {
      const idleBytes = takes(rule, idleTime, size[row], weight[row]) ? size[row] : 0;
      const file = { files: weight[row], bytes: size[row], idleBytes };
      addHolding(tree.holdingOf(names, row), file);
      if (table) addHolding(table.holdingOf(names, row), file);
    };
    if (table || paths.length > 0) await feed(trace, [this.firstPass.visiting(visit)]);
    return {
      ...rule,
      ...this.held,
      idleBytes: idle.bytes,
      idleFiles: Math.round(idle.files),
      showsReads: this.firstPass.showsReads,
      advice,
      tree: tree.largest(),
      folders: table?.rows() ?? null,
    };
  }
}

export function ruleOf({ idle = USUAL_IDLE, minSize = 0 }: Partial<MoveRule>): MoveRule {
  return { idle, minSize };
}
