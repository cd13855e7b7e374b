// f(c + G·ξ) = f(c) + S·G·ξ, where each row of S is a mean of slopes along the way from c.

import {
  compile,
  concatenate,
  type Formula,
  type FormulaInput,
  jacobian,
  type Source,
} from "@tightbound/expr-compiler";
import { isFormula } from "@tightbound/expr-compiler/internal";
import {
  add,
  type Interval,
  InvalidArgumentError,
  intersection,
  interval,
  isCommonInterval,
  mul,
  mulUp,
  rad,
} from "@tightbound/interval";
import { refuse } from "@tightbound/interval/internal";
import { type BoxLike, isRecord } from "../../boxes/box.ts";
import { likelyOrder, requireAxisOrder } from "../axis-order.ts";
import { type Sum, sumAround } from "./enclose.ts";
import { product } from "./rows.ts";
import { around, type ConvexSet, isWhole, reach } from "./set.ts";

/** A compiled formula with an entry for each axis of its image. Its `variables` are the axes of its argument. */
export type VectorFormula = Formula<Source>;

/** The same, or text, as in `["y", "-x"]`. Its axes are then x, y, z, or x1, x2, …, or else in the order of first use. */
export type VectorFormulaLike = FormulaInput<Source>;

/** `point` may name the axes of text, which is then read in that order. */
export function readFormula(what: string, given: VectorFormulaLike, point?: BoxLike): Formula<string[]> {
  if (isFormula(given)) return concatenate([given]);
  if (typeof given !== "string" && !Array.isArray(given))
    refuse(what, 'a formula such as ["y", "-x"]', given);
  const named = isRecord(point) ? Object.keys(point) : [];
  const own = compile(given).variables;
  const variables = named.length > 0 && own.every((name) => named.includes(name)) ? named : likelyOrder(own);
  requireAxisOrder(what, variables);
  return concatenate([compile(given, { variables })], { variables });
}

export function requireArity(what: string, { variables }: VectorFormula, dimension: number): void {
  if (variables.length === dimension) return;
  throw new InvalidArgumentError(
    `${what}: expected a formula of ${dimension} variables, got ${variables.length}; compile takes a list of them`,
  );
}

/**
 * The way from the centre to a point is cut into this many equal stretches, and the k-th lies in k/STRETCHES of the
 * bounding box. Slopes vary less there, so the remainder is about 5/8 of what the whole box would give.
 * It is a power of two, so its fractions are exact.
 */
const STRETCHES = 4;

export interface Image {
  /** Holds the value at every point that has one. Undefined if none has. */
  readonly sum: Sum | undefined;
  /** Whether every point is proved to have one. */
  readonly defined: boolean;
}

export class Linearisation {
  readonly #formula: Formula<string[]>;
  readonly #jacobian: Formula<string[][]>;

  constructor(formula: Formula<string[]>) {
    this.#formula = formula;
    this.#jacobian = jacobian(formula);
  }

  /** The image of the points of a set that are in `domain`, a box that holds its centre if it is bounded. */
  imageOf(set: ConvexSet, domain: readonly Interval[]): Image {
    const { kind, center, generators } = set;
    const radii = generators.map((row) => reach(kind, row));
    const inspections = this.#formula.inspect(domain);
    const ranges = inspections.map(({ enclosure }) => enclosure);
    if (ranges.some(({ lo, hi }) => lo > hi)) return { sum: undefined, defined: false };
    const slopes = isWhole(set) ? [] : this.#meanSlopes(center, radii, domain);
    const atCenter = this.#formula.enclose(center);
    const [values, rows]: [Interval[], Interval[][]] = [[], []];
    for (const [i, range] of ranges.entries()) {
      const slope = inspections[i].defined ? slopes[i] : undefined;
      const row = slope && product([slope], generators)[0];
      // Where slopes are unproved, or vary more than the values do, the plain range serves.
      const isBetter =
        row &&
        rad(atCenter[i]) +
          reach(
            kind,
            row.map((entry) => rad(entry)),
          ) <=
          rad(range);
      values.push(isBetter ? atCenter[i] : range);
      rows.push(isBetter ? row : generators[0].map(() => interval(0)));
    }
    return { sum: sumAround(kind, values, rows), defined: inspections.every(({ defined }) => defined) };
  }

  /** The rows of S, each undefined unless its slopes are proved and bounded. */
  #meanSlopes(
    center: readonly number[],
    radii: readonly number[],
    domain: readonly Interval[],
  ): (Interval[] | undefined)[] {
    const stretches = Array.from({ length: STRETCHES }, (_, k) => {
      const box = center.map((middle, axis) => around(middle, mulUp(radii[axis], (k + 1) / STRETCHES)));
      return this.#jacobian.inspect(box.map((side, axis) => intersection(side, domain[axis])));
    });
    return stretches[0].map((_, i) => {
      if (!stretches.every((rows) => rows[i].every(({ defined }) => defined))) return undefined;
      const mean = center.map((_, j) =>
        stretches.reduce((sum, rows) => add(sum, mul(rows[i][j].enclosure, 1 / STRETCHES)), interval(0)),
      );
      return mean.every(isCommonInterval) ? mean : undefined;
    });
  }
}
