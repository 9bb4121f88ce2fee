/** The parts of jstat that filetide uses. It publishes no types. */
declare module 'jstat' {
  interface Continuous<Parameters extends number[]> {
    cdf(x: number, ...parameters: Parameters): number;
    inv(p: number, ...parameters: Parameters): number;
  }

  const jStat: {
    gammaln(x: number): number;
    /** The regularised incomplete beta function. */
    ibeta(x: number, a: number, b: number): number;
    normal: Continuous<[mean: number, deviation: number]>;
    gamma: Continuous<[shape: number, scale: number]>;
    chisquare: Continuous<[freedom: number]>;
    studentt: Continuous<[freedom: number]>;
  };
  export default jStat;
}
