// The part of jStat that is used. It ships no types.
declare module "jstat" {
  const jStat: {
    combinationln(n: number, k: number): number;
    normal: {
      cdf(value: number, mean: number, deviation: number): number;
      inv(probability: number, mean: number, deviation: number): number;
    };
    studentt: {
      cdf(value: number, degrees: number): number;
      inv(probability: number, degrees: number): number;
    };
  };
  export default jStat;
}
