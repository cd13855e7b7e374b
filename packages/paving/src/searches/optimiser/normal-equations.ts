import { MACHINE_EPSILON, spend } from "@tightbound/interval/internal";
import { MAX_SECOND_ORDER } from "./curvature.ts";
import type { Problem } from "./problem.ts";
import { factorise, solveFactorised } from "./quadratic.ts";
import type { Slopes } from "./slopes.ts";

/** The share by which the diagonal is raised, so that dependent constraints still give a solution. */
const DAMPING = 45 * MACHINE_EPSILON;

/** What looking up a product of two slopes takes, in operations. */
const SLOPE_COST = 10;

/** The matrix is dense, so no more rows than this should take part. */
export const MAX_ACTIVE = 5 * MAX_SECOND_ORDER;

/** Solves J·W·Jᵀ·x = b in place, where J has the slopes of these rows at a point, and W a weight for each unknown. */
export function solveNormalEquations(
  { values }: Problem,
  local: Slopes,
  rows: readonly number[],
  weights: Float64Array,
  x: Float64Array,
): void {
  const count = rows.length;
  const gram = new Float64Array(count * count);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      for (const axis of values.axesOf(rows[i]))
        if (axis < weights.length)
          gram[i * count + j] += local.slopeOf(rows[i], axis) * weights[axis] * local.slopeOf(rows[j], axis);
    }
    spend(i * values.axesOf(rows[i]).length * SLOPE_COST);
    gram[i * count + i] *= 1 + DAMPING;
  }
  factorise(gram, count);
  solveFactorised(gram, count, x);
}
