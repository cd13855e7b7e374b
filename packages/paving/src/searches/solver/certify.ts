// Turns a small box into a proof, with every precondition checked.

import type { FlatBox } from "../../boxes/box.ts";
import { clipBox, copyBox, greatestLoss, isInside, meet } from "../../boxes/sides.ts";
import type { Problem } from "./problem.ts";

/** `box` holds a solution, and `region` no other. */
export interface Proof {
  readonly box: FlatBox;
  readonly region: FlatBox;
}

/** All that there is to know of a box: splitting it would tell no more. */
export type Verdict =
  | ({ readonly kind: "proved" } & Proof)
  | { readonly kind: "none" }
  /** There is at most one solution, and it is in `box`. */
  | { readonly kind: "boundary" | "overdetermined"; readonly box: FlatBox };

/** What a proof needs of a problem. */
export type Prover = Pick<Problem, "system" | "newton" | "unknowns" | "outer" | "inner">;

/** A further test for one root of the rows, which sets the box and the region as `Newton.prove` does. */
export type RootTest = (prover: Prover, box: FlatBox, rows: readonly number[], region: FlatBox) => boolean;

const MAX_REFINEMENTS = 30;

/** The number with the fewest bits in a bounded side. */
function simplestIn(lo: number, hi: number): number {
  if (lo <= 0 && hi >= 0) return 0;
  if (hi < 0) return -simplestIn(-hi, -lo);
  let unit = 1;
  while (unit < hi / 2) unit *= 2;
  while (Math.ceil(lo / unit) * unit > hi || lo / unit === 0) unit /= 2;
  return Math.ceil(lo / unit) * unit;
}

/** The box with the parameters' whole ranges, of which narrowing may have cut off the true value. */
function withParameters({ outer, unknowns }: Prover, box: FlatBox): FlatBox {
  const whole = outer.slice();
  for (const axis of unknowns) whole.set(box.subarray(2 * axis, 2 * axis + 2), 2 * axis);
  return whole;
}

/** One equation in one unknown that is monotonic and changes sign. Wide interval constants defeat only Newton. */
function changesSign(
  { system, newton, unknowns }: Prover,
  box: FlatBox,
  row: number,
  region: FlatBox,
): boolean {
  const at = 2 * unknowns[0];
  const margin = 0.01 * (box[at + 1] - box[at]);
  copyBox(box, region);
  region[at] -= margin;
  region[at + 1] += margin;
  if (!Number.isFinite(region[at + 1] - region[at])) return false;
  const { jacobian } = newton;
  jacobian.update(region);
  const entry = jacobian.starts[row];
  if (jacobian.isUsable[row] === 0 || !(Math.abs(jacobian.centres[entry]) > jacobian.radii[entry]))
    return false;
  const range = new Float64Array(2);
  const [first, last] = [region[at], region[at + 1]].map((end) => {
    system.narrower.encloseOne(row, region.slice().fill(end, at, at + 2), range);
    return range[0] > 0 ? 1 : range[1] < 0 ? -1 : 0;
  });
  if (first * last !== -1) return false;
  copyBox(region, box);
  return true;
}

/** Narrows the bounds on a proved zero, by its equations alone: anything else might cut the zero off. */
export function refine(problem: Prover, box: FlatBox, rows: readonly number[]): FlatBox {
  const { system, newton, unknowns } = problem;
  const before = box.slice();
  for (let round = 0; round < MAX_REFINEMENTS; round++) {
    newton.contract(box, rows);
    if (greatestLoss(before, box) < 0.1) break;
    copyBox(box, before);
  }
  newton.contract(box, rows, system.tight);
  for (const row of rows) system.narrower.narrow(row, box, 0, 0);
  const bounds = withParameters(problem, box);

  // A zero that is a double can be checked exactly, even against an edge that it lies on.
  const point = bounds.slice();
  for (const axis of unknowns)
    point.fill(simplestIn(box[2 * axis], box[2 * axis + 1]), 2 * axis, 2 * axis + 2);
  const values = new Float64Array(2 * system.narrower.outputCount);
  system.tight.enclose(point, values);
  const isZero = rows.every((row) => values[2 * row] === 0 && values[2 * row + 1] === 0);
  return isZero && isInside(point, bounds) ? point : bounds;
}

/** A box of one point needs no Newton step. Where the equations are smooth, its failure means a multiple root. */
function certifyPoint({ system, newton, unknowns, inner }: Prover, box: FlatBox): Verdict | undefined {
  if (unknowns.some((axis) => box[2 * axis] < box[2 * axis + 1])) return undefined;
  const truth = system.holds(box, system.tight);
  if (truth === false) return { kind: "none" };
  newton.jacobian.update(box);
  const { equations } = system;
  const isMultiple =
    unknowns.length > 0 &&
    equations.length >= unknowns.length &&
    equations.every((row) => newton.jacobian.isSmooth(row));
  return truth === true && !isMultiple && isInside(box, inner)
    ? { kind: "proved", box, region: box }
    : undefined;
}

/** The verdict on a box, or undefined if the equations are not proved to have just one root around it. */
export function certify(problem: Prover, candidate: FlatBox, lastResort?: RootTest): Verdict | undefined {
  const { system, newton, unknowns, inner } = problem;
  const start = withParameters(problem, candidate);
  if (!system.focus(start)) return { kind: "none" };
  const equations = [...system.equations];
  if (equations.length < unknowns.length || unknowns.length === 0) return certifyPoint(problem, start);

  const [bounds, region] = [start.slice(), start.slice()];
  let rows: number[] | undefined;
  if (newton.prove(bounds, equations, region)) rows = [...newton.solvedRows];
  else if (unknowns.length === 1 && changesSign(problem, bounds, equations[0], region)) rows = [equations[0]];
  else if (lastResort?.(problem, bounds, equations, region)) rows = equations;
  if (rows === undefined) return certifyPoint(problem, start);

  const box = refine(problem, bounds, rows);
  const truth = system.holds(box, system.tight, rows);
  if (truth === false || !meet(box, start)) return { kind: "none" };
  if (truth === true && isInside(box, inner)) {
    // Beyond the box that was focused on, another part of an `or` might have solutions of its own.
    const isBinding = (within: FlatBox): boolean =>
      system.focus(within) && new Set([...system.equations, ...rows]).size === system.equations.length;
    if (isBinding(region)) return { kind: "proved", box, region };
    if (isBinding(box)) return { kind: "proved", box, region: box };
    return undefined;
  }
  const kind = system.doubtsAnEquation ? "overdetermined" : "boundary";
  clipBox(box, start);
  return { kind, box };
}
