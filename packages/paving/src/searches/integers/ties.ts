// Where x < 0.3 meets x ≥ 0.3, a side of a few ulps is left that no rounded arithmetic refutes. The pieces of steps
// end in such ties. Below 0.3, at it and above it, each of those relations has a sign that can be proved.

import { createNarrower, type Narrower, sparseJacobian } from "@tightbound/expr-compiler";
import { parseInterval } from "@tightbound/interval";
import { LEAST_SUBNORMAL, MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { guessesIn, placeFromEnd } from "../exact-numbers.ts";
import type { IntegerSystem } from "./system.ts";

/** A side is taken for a tie up to this share of its bounds, or if it is this near to 0. */
const TIE_WIDTH = 1000 * MACHINE_EPSILON;

function marginOf(box: FlatBox, axis: number): number {
  const size = Math.max(-box[2 * axis], box[2 * axis + 1]);
  return size < TIE_WIDTH ? TIE_WIDTH : TIE_WIDTH * size;
}

export function isTie(box: FlatBox, axis: number): boolean {
  const width = box[2 * axis + 1] - box[2 * axis];
  return width > 0 && width < marginOf(box, axis);
}

export class Ties {
  readonly #system: IntegerSystem;
  readonly #sides: readonly unknown[];
  readonly #reals: readonly number[];
  /** By axis: the slopes along it of the rows that mention it. */
  readonly #slopes: { readonly rows: Int32Array; readonly values: Narrower }[] = [];

  /** `sides` are the ranges as they were written, and `reals` the axes of the real unknowns. */
  constructor(system: IntegerSystem, sides: readonly unknown[], reals: readonly number[]) {
    this.#system = system;
    this.#sides = sides;
    this.#reals = reals;
  }

  /** Whether the box is proved to hold no solution in the exact domain. */
  refute(box: FlatBox): boolean {
    return this.#reals.some((axis) => isTie(box, axis) && this.#refuteAlong(box, axis));
  }

  #refuteAlong(given: FlatBox, axis: number): boolean {
    const system = this.#system;
    const box = given.slice();
    const at = 2 * axis;
    const margin = marginOf(box, axis);
    box.set([box[at] - margin, box[at + 1] + margin], at);
    const text = guessesIn(box, [axis]).at(0)?.[0];
    if (text === undefined) return false;
    const { lo, hi } = parseInterval(text);
    if (lo < box[at] || hi > box[at + 1]) return false;
    const crossings = this.#crossings(box, axis, text);
    // −1 for the points below the number, 0 for the number, and 1 for those above.
    return [-1, 0, 1].every((part) => {
      const isOutside = (end: number): boolean => {
        const place = placeFromEnd(this.#sides[axis], end, text);
        const inwards = end === 0 ? part : -part;
        return place !== undefined && (inwards < 0 ? place <= 0 : inwards === 0 && place < 0);
      };
      const enclose = (_: FlatBox, ranges: Float64Array): number => {
        const doubt = system.narrower.enclose(given, ranges);
        // `holds` asks only for the signs.
        for (const [row, slope] of crossings)
          ranges.fill(slope * part * LEAST_SUBNORMAL, 2 * row, 2 * row + 2);
        return doubt;
      };
      return isOutside(0) || isOutside(1) || system.holds(given, { enclose }) === false;
    });
  }

  /** The rows that are exactly 0 at the number and strictly monotonic on the box, each with the sign of its slope. */
  #crossings(box: FlatBox, axis: number, text: string): [row: number, slope: number][] {
    const system = this.#system;
    const { formula, variables } = system.constraints;
    if (this.#slopes[axis] === undefined) {
      const { rows, values } = sparseJacobian(formula, [variables[axis]]);
      this.#slopes[axis] = { rows, values: createNarrower(values) };
    }
    const { rows, values } = this.#slopes[axis];
    const point = system.valuesAt(box).fill(text, axis, axis + 1);
    const range = new Float64Array(2);
    return [...rows].flatMap((row, k): [number, number][] => {
      if (!system.isAtPoint(row, box, axis) || system.narrower.encloseOne(row, box, range) !== 0) return [];
      if (range[0] > 0 || range[1] < 0 || values.encloseOne(k, box, range) > 1) return [];
      const { enclosure } = system.valueOfRow(row, point);
      const isCrossing = enclosure.lo === 0 && enclosure.hi === 0 && (range[0] > 0 || range[1] < 0);
      return isCrossing ? [[row, Math.sign(range[0])]] : [];
    });
  }
}
