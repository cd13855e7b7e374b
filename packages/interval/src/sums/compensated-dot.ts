import { requireInteger, requireOptions } from "../arguments/checks.ts";
import { bounds, type Interval } from "../core/interval.ts";
import { addDown, addUp, mulUp } from "../float/directed.ts";
import { isModerate, productError, sumError } from "../float/error-free.ts";
import { MACHINE_EPSILON } from "../float/rounding-bounds.ts";
import { Accumulator } from "./accumulator.ts";
import { requireSameLength } from "./terms.ts";

/** Options of `compensatedDot`. */
export interface CompensatedDotOptions {
  /** Work as if in this many times the precision of doubles, from 2 (the default) to 10. */
  fold?: number;
}

/**
 * An enclosure of Σ xᵢ·yᵢ, as narrow as K-fold precision gives (Ogita, Rump and Oishi, 2005).
 *
 * Error-free steps pass each rounding error down through K − 1 running sums, so the dot product is exactly
 * those sums plus the errors that fall out at the bottom. Only these are added with rounding, each through
 * at most n + 1 additions, which errs by at most γₙ₊₁·Σ|error|. For n < 2⁴⁰ that is below (n + 1)·2⁻⁵² times the
 * computed Σ|error|. Where a step is not error-free, near overflow or underflow, the exact accumulator takes over.
 *
 * @throws {InvalidArgumentError} if the lengths differ or an element is not finite.
 */
export function compensatedDot(
  xs: ArrayLike<number>,
  ys: ArrayLike<number>,
  options: CompensatedDotOptions = {},
): Interval {
  requireSameLength(xs, ys);
  requireOptions(options);
  const { fold = 2 } = options;
  requireInteger("fold", fold, 2, 10);
  const exactly = (): Interval => new Accumulator().addDot(xs, ys).enclose();
  const middleSums = new Array<number>(fold - 2).fill(0);
  let head = 0;
  let tail = 0;
  let tailSize = 0;
  for (let i = 0; i < xs.length; i++) {
    const a = xs[i];
    const b = ys[i];
    if (typeof a !== "number" || typeof b !== "number") return exactly();
    const product = a * b;
    if (!isModerate(product) && a !== 0 && b !== 0) return exactly();
    const next = head + product;
    let first = productError(a, b, product);
    let second = sumError(head, product, next);
    head = next;
    for (let level = 0; level < middleSums.length; level++) {
      const partial = middleSums[level] + first;
      const total = partial + second;
      first = sumError(middleSums[level], first, partial);
      second = sumError(partial, second, total);
      middleSums[level] = total;
    }
    tail += first + second;
    tailSize += Math.abs(first) + Math.abs(second);
  }
  // An overflow anywhere has made an error term NaN.
  if (!(tailSize < 1e300)) return exactly();
  const radius = mulUp((xs.length + 1) * MACHINE_EPSILON, tailSize);
  if (fold === 2) return bounds(addDown(head, addDown(tail, -radius)), addUp(head, addUp(tail, radius)));
  const total = new Accumulator().add(head).addAll(middleSums).add(tail);
  return bounds(total.clone().add(-radius).round("down"), total.add(radius).round("up"));
}
