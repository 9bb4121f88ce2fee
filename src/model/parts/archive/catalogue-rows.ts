import { Op } from '../../../trace/batch.js';
import type { EventBuffer } from '../../event-buffer.js';
import type { Site } from '../../site.js';
import type { WorkloadPart } from '../part.js';
import type { Catalogue } from './catalogue.js';

/** The catalogue's own rows, for the projects of this shard's users: its ingest, and if wanted its starting files. */
export class CatalogueRows implements WorkloadPart {
  readonly liveFiles: number;
  private readonly firstProject: number;
  /** The number of each project's next file. */
  private readonly nextFile: Float64Array;
  private volume = 0;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly site: Site,
    private readonly listsStartingFiles: boolean,
  ) {
    const { usersPerProject, startingFiles } = catalogue.spec;
    this.firstProject = Math.ceil(site.firstUser / usersPerProject);
    this.liveFiles = Math.ceil(site.endUser / usersPerProject) - this.firstProject;
    this.nextFile = new Float64Array(this.liveFiles).fill(startingFiles);
  }

  *start(user: number, out: EventBuffer): Iterable<void> {
    const { usersPerProject, startingFiles } = this.catalogue.spec;
    if (!this.listsStartingFiles || user % usersPerProject !== 0) return;
    for (let file = 0; file < startingFiles; file++) {
      const row = this.emit(0, Op.present, user / usersPerProject, file, 0, out);
      out.born[row] = Number.NaN;
      out.seen[row] = Number.NaN;
      if (out.fillsBatch) yield;
    }
  }

  fill(untilMs: number, out: EventBuffer): void {
    const { nextFile, catalogue, site } = this;
    for (let index = 0; index < nextFile.length; index++) {
      const project = this.firstProject + index;
      for (const first = nextFile[index]; ; nextFile[index]++) {
        const ms = site.clock.millisecondsAt(catalogue.ingestTime(project, nextFile[index]));
        if (ms >= untilMs) break;
        this.emit(ms, Op.create, project, nextFile[index], first, out);
      }
    }
  }

  /** Files come in runs from `first`, so the volume is looked up only where it can change. */
  private emit(ms: number, op: Op, project: number, file: number, first: number, out: EventBuffer): number {
    const { catalogue } = this;
    if (file === first || file % catalogue.spec.filesPerVolume === 0)
      this.volume = catalogue.volumeLabel(project, file);
    const row = out.add(
      ms,
      op,
      catalogue.name(project, file),
      catalogue.bytes(project, file),
      catalogue.owner(project),
    );
    out.labels.volume[row] = this.volume;
    return row;
  }
}
