// Bounds an unbounded domain, where it can be proved that no solution lies far out.
//
// A point whose largest unbounded coordinate has size t is t·u, with u on a face of the cube [−1, 1]ⁿ. With
// s = 1/t, the homogenized constraints hold there. If they fail on every face for all s ≤ 1/R, then t < R.
// Where the equations themselves cannot show that, polynomials that follow from them may.

import { createNarrower, type Narrower } from "@tightbound/expr-compiler";
import { consequencesOf, homogenize } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import type { Problem } from "./problem.ts";

/** Powers of two, whose reciprocals are exact: 2⁵, 2¹⁰, 2²⁰, 2⁴⁰, 2⁸⁰ and 2¹⁶⁰. */
const RADII = [32, 1024, 1048576, 1099511627776, 1.2089258196146292e24, 1.461501637330903e48];
/** The operations that one radius may cost, roughly. */
const WORK_PER_RADIUS = 2_000_000;
/** All the faces are held at once, in at most 160 MB. */
const MAX_FACE_BOUNDS = 20_000_000;
/** A face that resists at this width probably has a solution at infinity. */
const LEAST_WIDTH = 1e-7;

/** Whether the constraints are refuted on all the boxes, by splitting the `far` axes. */
function refutes(
  views: readonly Narrower[],
  wanted: Float64Array,
  open: FlatBox[],
  far: readonly number[],
): boolean {
  let budget = 2 * far.length + WORK_PER_RADIUS / views.reduce((sum, view) => sum + view.operationCount, 20);
  for (let box = open.pop(); box !== undefined; box = open.pop()) {
    if (budget-- < 0) return false;
    if (!views.every((view) => view.propagate(box, wanted))) continue;
    const widthOf = (axis: number): number => box[2 * axis + 1] - box[2 * axis];
    const widest = far.reduce((best, axis) => (widthOf(axis) > widthOf(best) ? axis : best));
    if (widthOf(widest) < LEAST_WIDTH) return false;
    const upper = box.slice();
    upper[2 * widest] = box[2 * widest + 1] = box[2 * widest] + widthOf(widest) / 2;
    open.push(upper, box);
  }
  return true;
}

/** The faces of the cube through which the box reaches beyond the radius. */
function facesOf(box: FlatBox, far: readonly number[], radius: number): FlatBox[] {
  const cube = Float64Array.of(...box, 0, 1 / radius);
  for (const axis of far) {
    // x/t is no further out than x/radius, where it has the sign of x. A bound nearer than 1 counts as 1.
    const reach = (bound: number): number => (bound <= 0 ? 0 : Math.min(Math.max(bound, 1) / radius, 1));
    cube.set([-reach(-box[2 * axis]), reach(box[2 * axis + 1])], 2 * axis);
  }
  return far.flatMap((axis) =>
    [cube[2 * axis], cube[2 * axis + 1]]
      .filter((end) => Math.abs(end) === 1)
      .map((end) => cube.slice().fill(end, 2 * axis, 2 * axis + 2)),
  );
}

/** Cuts the box down to a bounded one if it can. False if it holds no solution. */
export function boundByHorizon(
  { system, variables, splittable }: Pick<Problem, "system" | "variables" | "splittable">,
  box: FlatBox,
): boolean {
  if (!system.focus(box) || !system.propagate(box)) return false;
  const far = splittable.filter((axis) => box[2 * axis + 1] - box[2 * axis] === Infinity);
  if (far.length === 0 || 2 * far.length * box.length > MAX_FACE_BOUNDS) return true;
  const names = far.map((axis) => variables[axis]);
  const [plain, growing] = [false, true].map((growth) =>
    createNarrower(homogenize(system.constraints.formula, names, { growth })),
  );
  // Without an exponential the two are the same.
  const views = plain.operationCount === growing.operationCount ? [plain] : [plain, growing];
  const radiusBy = (narrowers: readonly Narrower[], wanted: Float64Array): number | undefined =>
    RADII.find((each) => refutes(narrowers, wanted, facesOf(box, far, each), far));
  const byConsequences = (): number | undefined => {
    const implied = consequencesOf(system.constraints.formula, system.equations);
    const view = implied && createNarrower(homogenize(implied, names));
    return view && radiusBy([view], new Float64Array(2 * view.outputCount));
  };
  const radius = radiusBy(views, system.wanted) ?? byConsequences();
  if (radius === undefined) return true;
  for (const axis of far) {
    box[2 * axis] = Math.max(box[2 * axis], -radius);
    box[2 * axis + 1] = Math.min(box[2 * axis + 1], radius);
  }
  return far.every((axis) => box[2 * axis] <= box[2 * axis + 1]);
}
