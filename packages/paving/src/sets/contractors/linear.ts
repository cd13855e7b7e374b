// For the points x with A·x = b for some members of an interval matrix and vector. What depends only on A and b
// is done once, and a box costs a sweep or an intersection.

import { formatInterval, type Interval, InvalidArgumentError, isEmpty } from "@tightbound/interval";
import { type OptionTable, readRange, unknownOptions } from "@tightbound/interval/internal";
import { isBounded, Matrix, matmul, matvec, Vector } from "@tightbound/linalg-dense";
import { gaussElimination as eliminate, gaussJordanPreconditioner } from "@tightbound/linalg-dense/verified";
import { axesOf, isPair, readBox, type Side } from "../../boxes/box.ts";
import { clipBox, meet } from "../../boxes/sides.ts";
import { type FlatContractor, Scope } from "../flat/scope.ts";
import { from } from "./constraints.ts";
import { type BuiltContractor, onVariables, planOfContractor } from "./contractor.ts";

type Entry = Interval | number | string | Extract<Side, readonly unknown[]>;

/** A·x = b, where x is the variables in order. Text is enclosed. */
export interface LinearSystem {
  readonly a: Matrix<number> | Matrix<Interval> | readonly (readonly Entry[])[];
  readonly b: Vector<number> | Vector<Interval> | readonly Entry[];
  readonly variables: readonly string[];
}

/** Options of the Gauss contractors. */
export interface GaussOptions {
  /** Whether to use the system multiplied by an approximate inverse too. Default: true. */
  readonly precondition?: boolean;
}

const OPTIONS: OptionTable<GaussOptions> = { precondition: true };

/** A list with its pairs as intervals. What is no list is left for the matrix or vector to refuse. */
function withoutPairs(entries: readonly Entry[]): readonly (Interval | number | string)[] {
  if (!Array.isArray(entries)) return entries as never;
  return entries.map((entry) => (isPair(entry) ? readRange(entry) : entry));
}

type Form = readonly [a: Matrix<Interval>, b: Vector<Interval>];

/** The system as given and, if it is wanted and possible, preconditioned. Every solution solves both. */
function formsOf({ a, b, variables }: LinearSystem, { precondition = true }: GaussOptions): Form[] {
  const kind = "interval";
  const matrix =
    a instanceof Matrix
      ? a.convert(kind)
      : Matrix.from(Array.isArray(a) ? a.map(withoutPairs) : (a as never), { kind });
  const vector = b instanceof Vector ? b.convert(kind) : Vector.from(withoutPairs(b), { kind });
  const count = axesOf(variables ?? [], variables).length;
  if (matrix.columns !== count || vector.rows !== matrix.rows) {
    throw new InvalidArgumentError(
      `a ${matrix.rows}×${matrix.columns} matrix needs ${matrix.rows} right-hand sides and ${matrix.columns} variables, ` +
        `got ${vector.rows} and ${count}`,
    );
  }
  if ([...matrix.toArray().flat(), ...vector.toArray()].some(isEmpty))
    throw new InvalidArgumentError("expected a linear system without empty entries");
  if (!precondition || !isBounded(matrix)) return [[matrix, vector]];
  const inverse = gaussJordanPreconditioner(matrix);
  if (!isBounded(inverse)) return [[matrix, vector]];
  return [
    [matmul(inverse, matrix), matvec(inverse, vector)],
    [matrix, vector],
  ];
}

/** The rows as equations in x0, x1, …. Printed bounds are rounded outward. */
function equationsOf([a, b]: Form): string[] {
  return a.toArray().map((row, i) => {
    const terms = row.flatMap((entry, j) =>
      entry.lo === 0 && entry.hi === 0 ? [] : `${formatInterval(entry)}*x${j}`,
    );
    return `${terms.join(" + ") || "0"} = ${formatInterval(b.get(i))}`;
  });
}

/**
 * Gauss-Seidel sweeps until they gain little. Each row is solved for each of its variables, so the matrix may
 * have any shape, zeros on its diagonal and unbounded entries.
 */
export function gaussSeidel(system: LinearSystem, options: GaussOptions = {}): BuiltContractor {
  const equations = formsOf(system, options).flatMap(equationsOf);
  const variables = system.variables.map((_, j) => `x${j}`);
  const sweeps = planOfContractor(from(equations, { variables }));
  return onVariables(
    system.variables,
    () => sweeps.bind(new Scope(variables)),
    unknownOptions(options, OPTIONS),
  );
}

/** Intersects a box with the bounds from Gaussian elimination. If that cannot prove the square matrix regular, nothing is removed. */
export function gaussElimination(system: LinearSystem, options: GaussOptions = {}): BuiltContractor {
  const enclosures = formsOf(system, options).flatMap(([a, b]) => {
    const result = eliminate(a, b);
    return result.verified ? [readBox(result.x).bounds] : [];
  });
  const clip: FlatContractor = (box) => {
    for (let k = 0; k < enclosures.length; k++) {
      if (!meet(box, enclosures[k])) return false;
      clipBox(box, enclosures[k]);
    }
    return true;
  };
  return onVariables(system.variables, () => clip, unknownOptions(options, OPTIONS));
}
