// Outward steps that are small enough to be inlined, so that the engine need not box their arguments.

/** 2⁻⁵³(1 + 2⁻⁵²). */
const STEP = 1.1102230246251568e-16;

/**
 * At or above the next double (Rump, Zimmermann, Boldo and Melquiond, 2009), and so above whatever one operation
 * rounded to x. −∞ gives NaN.
 */
export function above(x: number): number {
  return x + (Math.abs(x) * STEP + Number.MIN_VALUE);
}

/** The mirror image of `above`. */
export function below(x: number): number {
  return x - (Math.abs(x) * STEP + Number.MIN_VALUE);
}
