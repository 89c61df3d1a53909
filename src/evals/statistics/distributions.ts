// From Cephes, the library that SciPy's distributions began with.
import { bdtr, compiled, incbet, incbi, ndtr, ndtri } from "cephes";

await compiled;

export const normalQuantile = (probability: number): number => ndtri(probability);

/** The chance of a standard normal value that is at least this far from 0. */
export const normalTails = (z: number): number => 2 * ndtr(-Math.abs(z));

// Cephes's own t distribution takes whole degrees of freedom only, and Welch's are not whole.
/** The chance of a t that is at least this far from 0. */
export const tTails = (t: number, degrees: number): number => incbet(degrees / 2, 1 / 2, degrees / (degrees + t ** 2));

/** The t within which, on either side of 0, this share of the distribution lies. */
export const tReach = (share: number, degrees: number): number =>
  Math.sqrt(degrees * (1 / incbi(degrees / 2, 1 / 2, 1 - share) - 1));

/** The chance of at most so many heads from a fair coin. */
export const atMostHeads = (heads: number, tosses: number): number => bdtr(heads, tosses, 1 / 2);
