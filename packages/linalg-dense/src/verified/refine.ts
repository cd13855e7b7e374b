// Iterative refinement with a solution and a residual kept in triple precision.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import { AccurateSum, type Fine } from "../kernels/accurate-sum.ts";
import { addBalls, type Ball, ballProduct, boundsOf, magnitude } from "../kernels/ball.ts";
import { type Bounds, pointBounds } from "../kernels/bounds.ts";
import { largestMagnitude, negated, type Plane, zerosLike } from "../kernels/plane.ts";
import { coarse } from "./fine.ts";

/** For every member of the data, b − a·x is a member of `central` plus a member of `spread`. */
export interface Residual {
  /** b.head − a.head·x. */
  readonly central: { readonly head: Plane; readonly tail: Ball };
  /** b.tail − a.tail·x; absent for point data. */
  readonly spread: Ball | undefined;
}

const MAX_STEPS = 60;

function spreadOf(a: Fine, b: Fine, x: Fine): Ball | undefined {
  if (!a.tail) return b.tail;
  return addBalls(b.tail ?? { mid: zerosLike(b.head) }, ballProduct(a.tail, coarse(x)), -1);
}

/** The doubles in head + rest, if each entry has one and they leave no residual at all. */
function exactSolution(a: Plane, b: Plane, head: Plane, rest: Ball): Plane | undefined {
  const candidate = zerosLike(head);
  for (let at = 0; at < head.data.length; at++) {
    const radius = 2 * (rest.rad?.data[at] ?? 0);
    const nearest = head.data[at] + rest.mid.data[at];
    if (Math.abs(nearest) <= radius) continue;
    if (!(Math.abs(head.data[at] - nearest + rest.mid.data[at]) <= radius)) return undefined;
    candidate.data[at] = nearest;
  }
  const residual = new AccurateSum(b).addProduct(a, negated(candidate)).enclose();
  return largestMagnitude(magnitude(coarse(residual))) === 0 ? candidate : undefined;
}

/**
 * Encloses the solutions of a·x = b, which must be unique; in the least-squares sense too.
 * `errorOf` encloses (solution − x) for the x that left the residual. Its midpoint is the next correction.
 */
export function refine(a: Fine, b: Fine, start: Plane, errorOf: (residual: Residual) => Ball): Bounds {
  const solution = new AccurateSum(start);
  const residual = new AccurateSum(b.head).addProduct(a.head, negated(start));
  let previous: Float64Array | undefined;
  for (let step = 0; ; step++) {
    const x = solution.enclose();
    const spread = spreadOf(a, b, x);
    const error = errorOf({ central: residual.enclose(), spread });
    const rest = addBalls(x.tail, error);
    const radii = (rest.rad ?? zerosLike(start)).data;
    // An error below this fraction of an entry is an eighth of its ulp at most.
    const isImproving = (radius: number, at: number): boolean =>
      radius > (MACHINE_EPSILON / 16) * Math.abs(x.head.data[at]) &&
      radius < 0.9 * (previous?.[at] ?? Infinity);
    // Where the width of the data dwarfs the correction, no correction can help.
    const isDwarfed = (radius: number, at: number): boolean => Math.abs(error.mid.data[at]) <= 1e-6 * radius;
    if (step === MAX_STEPS || !radii.some(isImproving) || (spread && radii.every(isDwarfed))) {
      const exact = spread ? undefined : exactSolution(a.head, b.head, x.head, rest);
      return exact ? pointBounds(exact) : boundsOf(rest, x.head);
    }
    previous = radii;
    solution.add(error.mid);
    residual.addProduct(a.head, negated(error.mid));
  }
}
