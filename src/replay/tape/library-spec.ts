/** A tape library, in bytes and seconds. */
export interface LibrarySpec {
  drives: number;
  volumeSize: number;
  load: number;
  locate: number;
  unload: number;
  order: 'arrival' | 'volume' | 'position';
  /** These two count only in the order of position. */
  wraps: number;
  reposition: number;
  /** For how long files are gathered to be written by folder, if they are. */
  gatherFolders: number | undefined;
  /** The drives are being sized, so a sample's recalls and mounts are taken at the most that they may stand for. */
  allowsForChance?: boolean;
  /** They are sized for waits, so on a sample some are also left idle. */
  keepsSpare?: boolean;
}

/** What a library needs to know of its tier. */
export interface TierOfTape {
  library?: LibrarySpec;
  latency: number;
  bandwidth: number;
}

/** Several times what the largest libraries hold. */
export const MOST_DRIVES = 10_000;
