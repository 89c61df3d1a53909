// The part of the package that is used. Its `exports` hide the types that it ships.
declare module "cephes" {
  export const compiled: Promise<void>;
  export function bdtr(successes: number, trials: number, probability: number): number;
  export function incbet(a: number, b: number, x: number): number;
  export function incbi(a: number, b: number, probability: number): number;
  export function ndtr(z: number): number;
  export function ndtri(probability: number): number;
}
