import { InvalidArgumentError } from "@tightbound/interval";
import type { Quantity } from "../flat/mapping.ts";
import { inverseImage } from "./algebra.ts";
import type { BuiltContractor } from "./contractor.ts";

/**
 * For two points, in any dimension, that are `length` apart, as in `distance(["x", "y"], [3, 4], "d")`.
 * With a variable of its own or a constant for each quantity, the result is the least box, up to rounding.
 */
export function distance(a: readonly Quantity[], b: readonly Quantity[], length: Quantity): BuiltContractor {
  if (!(Array.isArray(a) && Array.isArray(b) && a.length > 0 && a.length === b.length))
    throw new InvalidArgumentError('expected two points of one dimension, such as ["x", "y"] and [3, 4]');
  const differences = a.map((_, k) => `a${k} - b${k}`).join(", ");
  const quantities = a.flatMap((_, k) => [
    [`a${k}`, a[k]],
    [`b${k}`, b[k]],
  ]);
  const equation = `${a.length === 1 ? "abs" : "hypot"}(${differences}) = length`;
  return inverseImage(equation, { ...Object.fromEntries(quantities), length });
}
