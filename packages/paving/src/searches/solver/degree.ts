// One root for each value of interval constants that are too wide for Newton's test.
//
// Let the equations be continuous on a region, in the unknowns and the constants together. If all their slopes make
// regular matrices, they are injective there. If no value of the constants puts a zero on the region's boundary,
// Brouwer's degree is the same for all values. So if one value has a zero in the region, each has exactly one.

import { createNarrower, type Formula } from "@tightbound/expr-compiler";
import { atMidpoints } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { copyBox, greatestLoss, isInside } from "../../boxes/sides.ts";
import { Newton } from "../../sets/narrowing/newton.ts";
import { cutOf } from "./branching.ts";
import type { Prover } from "./certify.ts";

/** The region is the box and these shares of its width around it. The second leaves more room to refute faces. */
const MARGINS = [0.01, 0.1];
const BOXES_PER_FACE = 500;
const MAX_CONTRACTIONS = 60;

function hasNoZero({ system, unknowns }: Prover, face: FlatBox, rows: readonly number[]): boolean {
  const open = [face.slice()];
  for (let count = 0; count < BOXES_PER_FACE; count++) {
    const box = open.pop();
    if (box === undefined) return true;
    // Only the equations count here: a zero that breaks an inequality changes the degree too.
    if (![...rows, ...rows].every((row) => system.narrower.narrow(row, box, 0, 0))) continue;
    const kept = (axis: number): number =>
      (box[2 * axis + 1] - box[2 * axis]) / (face[2 * axis + 1] - face[2 * axis]) || 0;
    const axis = unknowns.reduce((best, other) => (kept(other) > kept(best) ? other : best));
    if (kept(axis) === 0) return false;
    const lower = box.slice();
    lower[2 * axis + 1] = box[2 * axis] = cutOf(box[2 * axis], box[2 * axis + 1]);
    open.push(box, lower);
  }
  return false;
}

function hasZero(
  formula: Formula<readonly string[]>,
  unknowns: readonly number[],
  region: FlatBox,
  rows: readonly number[],
): boolean {
  const newton = new Newton(formula, createNarrower(formula), unknowns);
  const [box, before] = [region.slice(), region.slice()];
  for (let round = 0; round < MAX_CONTRACTIONS; round++) {
    if (!newton.contract(box, rows)) return false;
    if (greatestLoss(before, box) < 0.01) break;
    copyBox(box, before);
  }
  return newton.prove(box, rows, before) && isInside(box, region);
}

/** As `Newton.prove`, for as many rows as unknowns. The box becomes the region. */
export function provesByDegree(
  prover: Prover,
  box: FlatBox,
  rows: readonly number[],
  region: FlatBox,
  isStopped: () => boolean,
): boolean {
  const { system, newton, unknowns } = prover;
  if (rows.length !== unknowns.length || !box.every(Number.isFinite)) return false;
  const range = new Float64Array(2);
  for (const share of MARGINS) {
    copyBox(box, region);
    for (const axis of unknowns) {
      const margin = share * (box[2 * axis + 1] - box[2 * axis]);
      region[2 * axis] -= margin;
      region[2 * axis + 1] += margin;
    }
    const isContinuous = rows.every((row) => system.narrower.encloseOne(row, region, range) === 0);
    if (!isContinuous || !newton.isRegular(region, rows)) return false;
    const member = atMidpoints(system.constraints.formula);
    if (member === undefined) return false;
    const faces = unknowns.flatMap((axis) =>
      [0, 1].map((end) => region.slice().fill(region[2 * axis + end], 2 * axis, 2 * axis + 2)),
    );
    if (!faces.every((face) => !isStopped() && hasNoZero(prover, face, rows))) continue;
    if (!hasZero(member, unknowns, region, rows)) return false;
    copyBox(region, box);
    return true;
  }
  return false;
}
