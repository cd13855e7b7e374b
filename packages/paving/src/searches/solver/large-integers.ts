// Beyond 2⁵³, a side of a few ulps holds many integers. If that side is all that is open, it is halved in BigInt.

import { parseInterval } from "@tightbound/interval";
import { type FlatBox, toBox } from "../../boxes/box.ts";
import { isInside } from "../../boxes/sides.ts";
import type { IntegerSystem } from "../integers/system.ts";
import { evaluationOf } from "./exact-points.ts";
import type { Problem } from "./problem.ts";
import type { Solution } from "./types.ts";

/** A single root takes two checks for each bit of the side's width. */
const MAX_CHECKS = 600;

/** No solution or the only one, if that is proved of the box. */
export function* amongLargeIntegers(
  problem: Problem,
  system: IntegerSystem,
  box: FlatBox,
  isStopped: () => boolean,
): Generator<void, Solution[] | undefined> {
  const { variables, unknowns, splittable, inner } = problem;
  const [axis, ...others] = splittable.filter((each) => box[2 * each] < box[2 * each + 1]);
  if (unknowns.length > 0 || others.length > 0 || !box.every(Number.isFinite)) return undefined;
  const point = problem.fixedAt(box).outer;
  const values = system.valuesAt(point);
  const open = [[BigInt(box[2 * axis]), BigInt(box[2 * axis + 1])]];
  let found: bigint | undefined;
  for (let left = MAX_CHECKS; open.length > 0; left--) {
    if (left === 0 || isStopped()) return undefined;
    const [lo, hi] = open.pop() as bigint[];
    values[axis] = lo === hi ? `${lo}` : `[${lo}, ${hi}]`;
    const results = system.constraints.relations.map((_, row) => system.valueOfRow(row, values));
    const truth = system.holds(point, evaluationOf(results));
    yield;
    if (truth === false) continue;
    const middle = (lo + hi) >> 1n;
    if (lo < hi) open.push([lo, middle], [middle + 1n, hi]);
    else if (truth === true && found === undefined) found = lo;
    else return undefined;
  }
  if (found === undefined) return [];
  const { lo, hi } = parseInterval(`${found}`);
  point.set([lo, hi], 2 * axis);
  if (!isInside(point, inner)) return undefined;
  const exact = splittable.map((each) => [
    variables[each],
    `${each === axis ? found : BigInt(point[2 * each])}`,
  ]);
  return [{ box: toBox(variables, point), unique: true, exact: Object.fromEntries(exact) }];
}
