/** A normal variable lies within so many standard errors of its mean nine times in ten. */
export const NINE_IN_TEN = 1.645;
/** And as often it lies less than so many above it. */
export const NINE_IN_TEN_ONE_SIDED = 1.28;

/** Where the truth should lie nine times in ten. A high end of null means that there is none. */
export type Interval = [low: number, high: number | null];

type DiskField = 'capacity' | 'missRatio' | 'byteMissRatio' | 'costPerMonth';
type TrafficField = 'misses' | 'bytesRecalled' | 'bytesPrefetched' | 'bytesWrittenBack' | 'bytesSaved';

/** The fields that may have a range in each kind of result. */
export type ReplayField = DiskField | TrafficField | 'mounts' | 'accessTime.mean' | 'accessTime.p99';
export type PlanField = DiskField | 'traffic' | 'totalTraffic' | 'accessTime' | 'tailAccessTime' | 'drives';
export type YearField =
  'files' | 'bytes' | 'capacity' | 'cost' | 'drives' | 'cartridges' | 'missRatio' | 'recalls' | 'traffic';

/** An estimate's intervals, by the name of the field that each is for. */
export type Range<Field extends string = ReplayField | PlanField | YearField | 'measured'> = {
  [F in Field]?: Interval;
};

export function isWithin(value: number, [low, high]: Interval): boolean {
  return value >= low && value <= (high ?? Number.POSITIVE_INFINITY);
}
