// Apart from walk.ts because it is public, and public types must compile without Node's own.
export type SkipReason = 'unreadable' | 'links' | 'special' | 'excluded';
