// Contractors from each other.

import type { Formula } from "@tightbound/expr-compiler";
import { isFormula } from "@tightbound/expr-compiler/internal";
import {
  type OptionTable,
  requireBetween,
  requireInteger,
  unknownOptions,
} from "@tightbound/interval/internal";
import type { Box, Side } from "../../boxes/box.ts";
import { atLeast, repeated } from "../flat/combine.ts";
import { Mapping, type Quantity } from "../flat/mapping.ts";
import { forSome, type ProjectionOptions, readHidden } from "../flat/quantifiers.ts";
import type { FlatContractor, Scope } from "../flat/scope.ts";
import { Shaver } from "../narrowing/shaver.ts";
import { neededOf, outlineOf, readList, requireDisjoint, unusedBy, warned } from "../outline.ts";
import { from } from "./constraints.ts";
import {
  type BuiltContractor,
  type ContractionLike,
  type ContractorPlan,
  makeContractor,
  planOfContractor,
} from "./contractor.ts";

/** A contractor, or a constraint as text or compiled. */
export type ContractorLike = ((box: Box) => ContractionLike) | string | Formula<string | readonly string[]>;

/** Options of `contractors.fixpoint`. */
export interface FixpointOptions {
  /** Another round follows while some side loses more than this share of its width. Default: 0.01. */
  readonly ratio?: number;
}

/** Options of `contractors.shave`. */
export interface ShaveOptions {
  /** The variables to shave, in this order. Default: all those of the box. */
  readonly variables?: readonly string[];
  /** Into how many slices a side is cut. Default: 10. */
  readonly slices?: number;
}

const FIXPOINT_OPTIONS: OptionTable<FixpointOptions> = { ratio: true };
const SHAVE_OPTIONS: OptionTable<ShaveOptions> = { variables: true, slices: true };

const MAX_SLICES = 1_000_000;

export function readContractor(set: ContractorLike): ContractorPlan {
  return planOfContractor(typeof set === "string" || isFormula(set) ? from(set) : set);
}

function counting(parts: readonly ContractorPlan[], needed: number): BuiltContractor {
  const bind = (scope: Scope): FlatContractor =>
    atLeast(
      scope.size,
      parts.map((part) => part.bind(scope)),
      needed,
    );
  return makeContractor({ ...outlineOf(parts), bind });
}

/** For the points in all the sets: each contractor in turn, once. */
export function intersection(sets: readonly ContractorLike[]): BuiltContractor {
  return relaxed(sets, 0);
}

/** For the points in any of the sets: the hull of what each keeps. */
export function union(sets: readonly ContractorLike[]): BuiltContractor {
  return counting(readList(sets, readContractor), 1);
}

/** For the points in all the sets but at most `outliers` of them: the q-relaxed intersection. */
export function relaxed(sets: readonly ContractorLike[], outliers: number): BuiltContractor {
  const parts = readList(sets, readContractor);
  return counting(parts, neededOf(parts, outliers));
}

/** For the Cartesian product of sets that have no variable in common. */
export function product(sets: readonly ContractorLike[]): BuiltContractor {
  const parts = readList(sets, readContractor);
  requireDisjoint(parts);
  return counting(parts, parts.length);
}

/** Repeats a contractor until it gains little, for at most 1,000 rounds. */
export function fixpoint(set: ContractorLike, options: FixpointOptions = {}): BuiltContractor {
  const { ratio = 0.01 } = options;
  requireBetween("ratio", ratio, 0, 1);
  const part = readContractor(set);
  return makeContractor({
    ...warned(outlineOf([part]), unknownOptions(options, FIXPOINT_OPTIONS)),
    bind: (scope) => repeated(scope.size, part.bind(scope), ratio),
  });
}

/**
 * Tries a contractor on slices of each side, drops those at the ends that it refutes, and takes the hull of what
 * it leaves of the others (3BCID). That undoes much of the loss from a variable that occurs several times.
 */
export function shave(set: ContractorLike, options: ShaveOptions = {}): BuiltContractor {
  const { variables, slices = 10 } = options;
  requireInteger("slices", slices, 1, MAX_SLICES);
  const part = readContractor(set);
  const chosen = variables && readList(variables, String);
  const bind = (scope: Scope): FlatContractor => {
    const contract = part.bind(scope);
    const shaver = new Shaver(scope.variables.length, contract, slices);
    const axes = scope.axesOf(chosen ?? scope.variables);
    return (box) => {
      let isKept = contract(box);
      for (let k = 0; isKept && k < axes.length; k++) isKept = shaver.shave(box, axes[k]);
      return isKept;
    };
  };
  return makeContractor({
    ...warned(outlineOf([part], [], chosen), unknownOptions(options, SHAVE_OPTIONS)),
    bind,
  });
}

/** For the points where some value of the hidden variables, within their ranges, gives a point of the set. */
export function projection(
  set: ContractorLike,
  over: Readonly<Record<string, Side>>,
  options: ProjectionOptions = {},
): BuiltContractor {
  const part = readContractor(set);
  const hidden = readHidden(over, options);
  const bind = (scope: Scope): FlatContractor =>
    forSome(scope.size, part.bind(scope.extended(hidden.variables)), hidden);
  return makeContractor({
    ...warned(outlineOf([part], hidden.variables), hidden.warnings, unusedBy(part, hidden.variables)),
    bind,
  });
}

/** For the points that the formulas map into the set. `{ x: "u" }` renames x to u, and `{ r: 2 }` fixes r. */
export function inverseImage(
  set: ContractorLike,
  formulas: Readonly<Record<string, Quantity>>,
): BuiltContractor {
  const part = readContractor(set);
  const mapping = new Mapping(formulas);
  const bind = (scope: Scope): FlatContractor => mapping.pullBack(scope, (whole) => part.bind(whole), false);
  return makeContractor({
    ...warned(outlineOf([part], mapping.names, mapping.variables), unusedBy(part, mapping.names)),
    bind,
  });
}
