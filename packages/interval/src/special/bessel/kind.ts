/** One of the four Bessel functions. Each solves x²y″ + xy′ = (sign·x² + n²)·y. */
export interface Kind {
  /** −1 for J and Y, which oscillate, and 1 for I and K. */
  readonly sign: number;
  /** J and I are of the first kind, and have no pole at 0. */
  readonly isFirst: boolean;
}

export const J: Kind = { sign: -1, isFirst: true };
export const Y: Kind = { sign: -1, isFirst: false };
export const I: Kind = { sign: 1, isFirst: true };
export const K: Kind = { sign: 1, isFirst: false };
