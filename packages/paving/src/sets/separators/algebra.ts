// Separators from constraints and from each other. Outcomes combine as in Kleene's logic: a set that is undefined
// at a point counts neither for it nor against it, so no box is inner on the word of a formula in doubt.

import type { CompileOptions, ConstraintsInput, Formula } from "@tightbound/expr-compiler";
import { isFormula } from "@tightbound/expr-compiler/internal";
import { NO_WARNINGS, unknownOptions } from "@tightbound/interval/internal";
import type { Side } from "../../boxes/box.ts";
import { COMPILE_OPTIONS, ConstraintPlan, listConstraints } from "../constraint.ts";
import { type ContractorLike, readContractor } from "../contractors/algebra.ts";
import { allOf, anyOf, atLeast } from "../flat/combine.ts";
import { Mapping, type Quantity } from "../flat/mapping.ts";
import { forAll, forSome, type ProjectionOptions, readHidden } from "../flat/quantifiers.ts";
import type { FlatContractor, Scope } from "../flat/scope.ts";
import { ANY_OUTCOME, FALSE, type Outcomes, type SeparatorPlan, TRUE, UNDEFINED } from "../outcomes.ts";
import { neededOf, outlineOf, readList, requireDisjoint, unusedBy, warned } from "../outline.ts";
import { type BuiltSeparator, makeSeparator, planOfSeparator, type SeparatorCallback } from "./separator.ts";

/** A separator, or a constraint as text or compiled. */
export type SeparatorLike = SeparatorCallback | string | Formula<string | readonly string[]>;

export function readSeparator(set: SeparatorLike): SeparatorPlan {
  if (typeof set === "string") return new ConstraintPlan(set, {});
  return planOfSeparator(isFormula(set) ? from(set) : set);
}

/** The points where a combination is undefined are neither true nor false, and some part is undefined there. */
function undefinedPart(
  scope: Scope,
  bind: SeparatorPlan["bind"],
  partUndefined: FlatContractor,
): FlatContractor {
  return allOf([partUndefined, bind(scope, TRUE | UNDEFINED), bind(scope, FALSE | UNDEFINED)]);
}

/** True where at least `needed` parts are, and false where so many are false that it cannot be. */
function counting(parts: readonly SeparatorPlan[], needed: number, warnings = NO_WARNINGS): BuiltSeparator {
  const bind = (scope: Scope, outcomes: Outcomes): FlatContractor => {
    const contractors = parts.map((part) => part.bind(scope, outcomes));
    if (outcomes === UNDEFINED) return undefinedPart(scope, bind, anyOf(scope.size, contractors));
    return atLeast(scope.size, contractors, outcomes & TRUE ? needed : parts.length - needed + 1);
  };
  return makeSeparator({ ...warned(outlineOf(parts), warnings), bind });
}

/**
 * The points that satisfy all the constraints: comparisons, `in` and `not in`, joined by `and`, `or` and `not`.
 * A point is inside only if they hold for every value of their interval constants, and outside only if for none.
 */
export function from(constraints: ConstraintsInput, options: CompileOptions = {}): BuiltSeparator {
  const parts = listConstraints(constraints).map((constraint) => new ConstraintPlan(constraint, options));
  return counting(parts, parts.length, unknownOptions(options, COMPILE_OPTIONS));
}

/** A set given by a contractor for it, and one for all other points. Without the second, no box is proved inside. */
export function fromContractors(inside: ContractorLike, outside?: ContractorLike): BuiltSeparator {
  const parts = (outside === undefined ? [inside] : [inside, outside]).map(readContractor);
  const bind = (scope: Scope, outcomes: Outcomes): FlatContractor => {
    if (outcomes === UNDEFINED) return () => parts.length === 1;
    // A lone contractor may have removed a point for having no value, so that proves nothing false.
    if (parts.length === 1 && outcomes !== TRUE) return () => true;
    return parts[outcomes & TRUE ? 0 : 1].bind(scope);
  };
  return makeSeparator({ ...outlineOf(parts), bind });
}

/** The points in all the sets. */
export function intersection(sets: readonly SeparatorLike[]): BuiltSeparator {
  return relaxed(sets, 0);
}

/** The points in any of the sets. */
export function union(sets: readonly SeparatorLike[]): BuiltSeparator {
  return counting(readList(sets, readSeparator), 1);
}

/** The points in all the sets but at most `outliers` of them: the q-relaxed intersection. */
export function relaxed(sets: readonly SeparatorLike[], outliers: number): BuiltSeparator {
  const parts = readList(sets, readSeparator);
  return counting(parts, neededOf(parts, outliers));
}

/** The Cartesian product of sets that have no variable in common. */
export function product(sets: readonly SeparatorLike[]): BuiltSeparator {
  const parts = readList(sets, readSeparator);
  requireDisjoint(parts);
  return counting(parts, parts.length);
}

/** The points where the set's constraints are false. Where they are undefined, a point is in neither set. */
export function complement(set: SeparatorLike): BuiltSeparator {
  const part = readSeparator(set);
  const bind = (scope: Scope, outcomes: Outcomes): FlatContractor =>
    part.bind(scope, outcomes === UNDEFINED ? outcomes : outcomes ^ (TRUE | FALSE));
  return makeSeparator({ ...outlineOf([part]), bind });
}

/** The points for which some value of the hidden variables, within their ranges, gives a point of the set. */
export function projection(
  set: SeparatorLike,
  over: Readonly<Record<string, Side>>,
  options: ProjectionOptions = {},
): BuiltSeparator {
  const part = readSeparator(set);
  const hidden = readHidden(over, options);
  const bind = (scope: Scope, outcomes: Outcomes): FlatContractor => {
    const whole = scope.extended(hidden.variables);
    const contract = part.bind(whole, outcomes);
    if (outcomes & FALSE)
      return forAll(scope.size, contract, part.bind(whole, ANY_OUTCOME ^ outcomes), hidden);
    const somewhere = forSome(scope.size, contract, hidden);
    return outcomes === UNDEFINED ? undefinedPart(scope, bind, somewhere) : somewhere;
  };
  // The set is bound twice, once to steer the search for witnesses.
  return makeSeparator({
    ...warned(outlineOf([part, part], hidden.variables), hidden.warnings, unusedBy(part, hidden.variables)),
    bind,
  });
}

/** The points that the formulas map into the set. `{ x: "u" }` renames x to u, and `{ r: 2 }` fixes r. */
export function inverseImage(
  set: SeparatorLike,
  formulas: Readonly<Record<string, Quantity>>,
): BuiltSeparator {
  const part = readSeparator(set);
  const mapping = new Mapping(formulas);
  const bind = (scope: Scope, outcomes: Outcomes): FlatContractor =>
    mapping.pullBack(scope, (whole) => part.bind(whole, outcomes), (outcomes & UNDEFINED) !== 0);
  return makeSeparator({
    ...warned(outlineOf([part], mapping.names, mapping.variables), unusedBy(part, mapping.names)),
    bind,
  });
}

/** The set `then` inside `condition`, and the set `otherwise` outside it. */
export function chi(condition: SeparatorLike, then: SeparatorLike, otherwise: SeparatorLike): BuiltSeparator {
  const parts = [condition, then, otherwise].map(readSeparator);
  const bind = (scope: Scope, outcomes: Outcomes): FlatContractor => {
    const cases = [
      allOf([parts[0].bind(scope, TRUE), parts[1].bind(scope, outcomes)]),
      allOf([parts[0].bind(scope, FALSE), parts[2].bind(scope, outcomes)]),
    ];
    if (outcomes & UNDEFINED) cases.push(parts[0].bind(scope, UNDEFINED));
    return anyOf(scope.size, cases);
  };
  // The condition is bound up to three times.
  return makeSeparator({ ...outlineOf([parts[0], parts[0], ...parts]), bind });
}
