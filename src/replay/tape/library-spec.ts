/** A tape library, in bytes and seconds. */
export interface LibrarySpec {
  drives: number;
  volumeSize: number;
  load: number;
  locate: number;
  unload: number;
  order: 'arrival' | 'volume';
}

/** Several times what the largest libraries hold. */
export const MOST_DRIVES = 10_000;
