import { power, RandomStream } from '../../../support/random.js';
import type { Distribution } from '../../distributions/distribution.js';
import { createDistribution } from '../../distributions/index.js';
import type { Site } from '../../site.js';
import { Strata } from '../../strata.js';
import type { Archive } from './schema.js';

/** Working days from a file's ingest until it can be asked for, so that no read shares a millisecond with the create. */
const SHELVING_DAYS = 0.01;

/** The archive's files. All about a file follows from its project and its number there, so none is stored. */
export class Catalogue {
  readonly meanBytes: number;
  private readonly sizes: Distribution;
  private readonly sizeUnit: number;
  private readonly sizeRoot: RandomStream;
  private readonly random = new RandomStream();
  /** Projects ingest at one pace, but out of step. */
  private readonly phases: Strata;
  private readonly nameSpace: number;

  constructor(
    readonly spec: Archive['catalogue'],
    private readonly site: Site,
  ) {
    this.sizes = createDistribution(spec.size);
    this.sizeUnit = site.profile.sizeUnit ?? 1;
    this.meanBytes = Math.max(1, this.sizes.mean * this.sizeUnit);
    this.sizeRoot = RandomStream.named(site.seed, 'archive sizes');
    this.phases = new Strata(site.seed, 'archive ingest');
    this.nameSpace = site.claimNames();
  }

  /** The user who comes with the project, and in whose name its files are ingested. */
  owner(project: number): number {
    return project * this.spec.usersPerProject;
  }

  /**
   * Where a user's request starts: the whole part is the project, the fraction how far into it. A user reaches only
   * as far as the catalogue that comes with the users up to their own number. More users then change no one's
   * requests, and the spread of load over files keeps its shape.
   */
  place(user: number, u: number): number {
    return ((user + 1) / this.spec.usersPerProject) * power(u, this.spec.skew ?? 1);
  }

  /** The working time at which a file beyond the starting ones arrives. */
  ingestTime(project: number, file: number): number {
    return (file - this.spec.startingFiles + this.phases.at(project)) / (this.spec.ingestPerDay ?? 0);
  }

  /** How many of a project's files can be asked for at a working time. */
  filesAt(project: number, time: number): number {
    const ingested = (time - SHELVING_DAYS) * (this.spec.ingestPerDay ?? 0) - this.phases.at(project);
    return this.spec.startingFiles + Math.max(0, Math.ceil(ingested));
  }

  name(project: number, file: number): number {
    return this.site.fileName(this.nameSpace, this.owner(project), file);
  }

  bytes(project: number, file: number): number {
    const size = this.sizes.draw(this.random.branchFrom(this.sizeRoot, project, file).next());
    return Math.min(Math.max(1, Math.ceil(size * this.sizeUnit)), Number.MAX_SAFE_INTEGER);
  }

  /** The label of the volume that holds a file, such as `p3v12`. */
  volumeLabel(project: number, file: number): number {
    return this.site.labels.code(`p${project}v${Math.floor(file / this.spec.filesPerVolume)}`);
  }
}
