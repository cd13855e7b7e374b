// Signed permutations of the axes: the symmetries of the cube. Nothing here rounds.

import { compile, compose as composeFormulas, type Formula } from "@tightbound/expr-compiler";
import { type Interval, InvalidArgumentError, neg } from "@tightbound/interval";
import { requireArray } from "@tightbound/interval/internal";
import { Matrix } from "@tightbound/linalg-dense";
import type { BoxLike } from "../boxes/box.ts";
import { type ContractorLike, readContractor } from "../sets/contractors/algebra.ts";
import { type BuiltContractor, makeContractor } from "../sets/contractors/contractor.ts";
import type { FlatContractor, Scope } from "../sets/flat/scope.ts";
import { outlineOf } from "../sets/outline.ts";
import { readSeparator, type SeparatorLike } from "../sets/separators/algebra.ts";
import { type BuiltSeparator, makeSeparator } from "../sets/separators/separator.ts";
import { readSides, requireVariables } from "./arguments.ts";
import { readFormula, type VectorFormulaLike } from "./sets/linearisation.ts";

/** Entry i is ±k if coordinate i of the image is ±(coordinate k), counted from 1. `[-2, 1]` sends (x, y) to (−y, x). */
export type Symmetry = readonly number[];

const axisOf = (entry: number): number => Math.abs(entry) - 1;

export function requireSymmetry(what: string, symmetry: Symmetry, dimension?: number): void {
  requireArray(what, symmetry);
  const size = dimension ?? (symmetry.length || 1);
  const axes = new Set(symmetry.filter((entry) => Number.isInteger(entry) && entry !== 0).map(axisOf));
  if (symmetry.length === size && axes.size === size && [...axes].every((axis) => axis < size)) return;
  throw new InvalidArgumentError(
    `${what}: expected each of 1 to ${size} once, with either sign, got [${symmetry.slice(0, 20).join(", ")}]`,
  );
}

/** The symmetry that undoes this one. */
function inverse(symmetry: Symmetry): number[] {
  requireSymmetry("symmetry", symmetry);
  const undone = [...symmetry];
  for (const [axis, entry] of symmetry.entries()) undone[axisOf(entry)] = Math.sign(entry) * (axis + 1);
  return undone;
}

/** x ↦ outer(inner(x)). */
function compose(outer: Symmetry, inner: Symmetry): number[] {
  requireSymmetry("outer", outer);
  requireSymmetry("inner", inner, outer.length);
  return outer.map((entry) => Math.sign(entry) * inner[axisOf(entry)]);
}

/** The matrix that acts as the symmetry does. With `linearImage` it moves a set exactly. */
function matrix(symmetry: Symmetry): Matrix<number> {
  requireSymmetry("symmetry", symmetry);
  const size = symmetry.length;
  return Matrix.fromFunction(size, size, (i, j) => (axisOf(symmetry[i]) === j ? Math.sign(symmetry[i]) : 0));
}

/** The image of a point or box. */
function box(symmetry: Symmetry, sides: BoxLike): Interval[] {
  requireSymmetry("symmetry", symmetry);
  const from = readSides("box", sides, symmetry.length);
  return symmetry.map((entry) => (entry > 0 ? from[axisOf(entry)] : neg(from[axisOf(entry)])));
}

/** The formula of x ↦ symmetry(f(x)). */
function formula(symmetry: Symmetry, f: VectorFormulaLike): Formula<string[]> {
  const inner = readFormula("f", f);
  requireSymmetry("symmetry", symmetry, inner.source.length);
  const variables = symmetry.map((_, axis) => `x${axis}`);
  const entries = symmetry.map((entry) => `${entry < 0 ? "-" : ""}x${axisOf(entry)}`);
  return composeFormulas(compile(entries, { variables }), inner);
}

function mover(symmetry: Symmetry, axes: readonly number[]): (box: Float64Array) => void {
  const before = new Float64Array(2 * axes.length);
  return (bounds) => {
    for (let k = 0; k < before.length; k++) before[k] = bounds[2 * axes[k >> 1] + (k & 1)];
    for (let k = 0; k < before.length; k++) {
      const entry = symmetry[k >> 1];
      const from = 2 * axisOf(entry) + (k & 1);
      bounds[2 * axes[k >> 1] + (k & 1)] = entry > 0 ? before[from] : 0 - before[from ^ 1];
    }
  };
}

/** Turns a contractor for a set into one for its image: it moves the box back, contracts, and moves it on. */
function conjugation(
  symmetry: Symmetry,
  variables: readonly string[],
): (scope: Scope, contract: FlatContractor) => FlatContractor {
  const [backward, forward] = [inverse(symmetry), [...symmetry]];
  requireVariables(variables, symmetry.length);
  const names = [...variables];
  return (scope, contract) => {
    const [undo, redo] = [backward, forward].map((each) => mover(each, scope.axesOf(names)));
    return (bounds) => {
      undo(bounds);
      if (!contract(bounds)) return false;
      redo(bounds);
      return true;
    };
  };
}

/** A contractor for the image of a set. `variables` names the axes that the symmetry counts. */
function contractor(symmetry: Symmetry, set: ContractorLike, variables: readonly string[]): BuiltContractor {
  const [conjugate, part] = [conjugation(symmetry, variables), readContractor(set)];
  return makeContractor({
    ...outlineOf([part], [], variables),
    bind: (scope) => conjugate(scope, part.bind(scope)),
  });
}

/** A separator for the image of a set. `variables` names the axes that the symmetry counts. */
function separator(symmetry: Symmetry, set: SeparatorLike, variables: readonly string[]): BuiltSeparator {
  const [conjugate, part] = [conjugation(symmetry, variables), readSeparator(set)];
  return makeSeparator({
    ...outlineOf([part], [], variables),
    bind: (scope, outcomes) => conjugate(scope, part.bind(scope, outcomes)),
  });
}

/** Combines signed permutations of the axes, and applies them to boxes, formulas, contractors and separators. */
export const symmetries = { inverse, compose, matrix, box, formula, contractor, separator } as const;
