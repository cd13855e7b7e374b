// From a user's set and domain to a problem on flat boxes, and from its tree back to the domain as written.

import { type ConstraintsInput, compileConstraints, createNarrower } from "@tightbound/expr-compiler";
import { isFormula, spelledAsGiven, unlessGiven } from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { requireBetween } from "@tightbound/interval/internal";
import {
  areSameNames,
  type BoxLike,
  type FlatBox,
  isRecord,
  listNames,
  type NamedBox,
  readBox,
  toBox,
} from "../../boxes/box.ts";
import { ROOT } from "../../boxes/box-tree.ts";
import {
  isSingleNumber,
  type Ranges,
  readRanges,
  readTolerances,
  type Tolerance,
} from "../../boxes/ranges.ts";
import { clipBox, isInside, meet } from "../../boxes/sides.ts";
import { PavingBuilder } from "../../pavings/builder.ts";
import { BOUNDARY, INNER, type LabelledTree } from "../../pavings/labelled-tree.ts";
import { type BuiltContractor, isBuiltContractor } from "../../sets/contractors/contractor.ts";
import { Memory } from "../../sets/flat/memory.ts";
import { type FlatContractor, Scope, withConstants } from "../../sets/flat/scope.ts";
import { NOT_TRUE, type Outcomes, type SeparatorPlan, TRUE } from "../../sets/outcomes.ts";
import { unusedBy } from "../../sets/outline.ts";
import { from, fromContractors, readSeparator, type SeparatorLike } from "../../sets/separators/algebra.ts";
import { mentionedBy, namesIn, rangeWarnings, unusedAmong } from "../domain.ts";
import type { InversionProblem } from "./search.ts";

/** Constraints as text or compiled, a separator, or a built contractor, which can prove no box inner. */
export type PavedSet = SeparatorLike | ConstraintsInput | BuiltContractor;

/** The default limits on the boxes, and on the sides of all boxes. Either takes under a gigabyte. */
const MAX_BOXES = 10_000_000;
const MAX_SIDES = 40_000_000;

/** Names that are constants in a formula unless they are declared. */
const CONSTANT_NAMES = ["e", "pi", "π"];

/** With a warning for each range that the set has no use for. */
function planOf(set: PavedSet, domain: BoxLike): [SeparatorPlan, readonly Warning[]] {
  const named = namesIn(domain);
  if (typeof set !== "string" && !Array.isArray(set) && !isFormula(set)) {
    const plan = readSeparator(isBuiltContractor(set) ? fromContractors(set) : (set as SeparatorLike));
    return [plan, unusedBy(plan, named)];
  }
  if (!CONSTANT_NAMES.some((name) => named.includes(name))) {
    const plan = readSeparator(from(set));
    const spelled = spelledAsGiven([set].flat(), plan.variables, named);
    if (spelled.every((name, k) => name === plan.variables[k])) return [plan, unusedBy(plan, named)];
  }
  // A plan has all the variables that were declared, whether they occur or not.
  const { formula } = compileConstraints(set, { variables: named });
  const mentioned = mentionedBy(createNarrower(formula), named);
  return [readSeparator(from(set, { variables: named })), unusedAmong(named, mentioned, set)];
}

function readDomain(
  domain: BoxLike,
  order: readonly string[],
): { names: readonly string[]; ranges: Ranges; constants: NamedBox } {
  const { variables, bounds } = readBox(domain, isRecord(domain) || order.length === 0 ? undefined : order);
  // Text must stay text, since its exact ends matter.
  const written = isRecord(domain) || Array.isArray(domain) ? domain : toBox(variables, bounds);
  const sides = Object.values(written).map((side, axis) => [variables[axis], side] as const);
  const fixed = sides.filter(([, side]) => isSingleNumber(side));
  if (fixed.length === sides.length)
    throw new InvalidArgumentError("expected at least one variable with a range, such as [0, 1]");
  return {
    names: variables,
    ranges: readRanges(Object.fromEntries(sides.filter(([, side]) => !isSingleNumber(side)))),
    constants:
      fixed.length > 0 ? readBox(Object.fromEntries(fixed)) : { variables: [], bounds: new Float64Array(0) },
  };
}

/** Into how many parts the default tolerance cuts a side, so that a smooth boundary gets some thousands of boxes. */
function defaultDivisions(dimension: number): number {
  return [1048576, 512, 64, 16, 8][dimension - 1] ?? 4;
}

export interface Problem extends InversionProblem, Ranges {
  /** All that the domain gives, the constants too. */
  readonly names: readonly string[];
  readonly warnings: readonly Warning[];
}

export function readProblem(
  set: PavedSet,
  domain: BoxLike,
  { tolerance, maxBoxes }: { readonly tolerance?: Tolerance; readonly maxBoxes?: number },
): Problem {
  if (maxBoxes !== undefined) requireBetween("maxBoxes", maxBoxes, 0);
  const [plan, unused] = planOf(set, domain);
  const { names, ranges, constants } = readDomain(domain, plan.variables);
  const dimension = ranges.variables.length;
  const memory = new Memory();
  const scope = new Scope(ranges.variables, memory);
  const side = (outcomes: Outcomes): FlatContractor =>
    withConstants(scope, constants, (whole) => plan.bind(whole, outcomes));
  return {
    ...ranges,
    names,
    inside: side(TRUE),
    outside: side(NOT_TRUE),
    memory,
    warnings: [...unlessGiven(plan.warnings, names), ...rangeWarnings(domain), ...unused],
    tolerances: readTolerances(tolerance, ranges, defaultDivisions(dimension)),
    maxBoxes: maxBoxes ?? Math.min(MAX_BOXES, MAX_SIDES / dimension),
  };
}

/** The paving that is known before the set is read: one boundary box. */
export function undivided(domain: BoxLike): LabelledTree {
  const { variables, bounds } = readDomain(domain, []).ranges;
  return new PavingBuilder(variables, bounds);
}

export function requireSameRoot({ variables, tree }: LabelledTree, problem: NamedBox): void {
  const isSame =
    areSameNames(variables, problem.variables) && tree.root.every((bound, k) => bound === problem.bounds[k]);
  if (isSame) return;
  throw new InvalidArgumentError(
    `resume: expected a paving of this domain, in ${listNames(problem.variables)}; got one of another`,
  );
}

/** Where an inner box reaches past the doubles that are surely in the domain, that sliver becomes a boundary box. */
export function withinDomain(paving: LabelledTree, inward: FlatBox): LabelledTree {
  if (isInside(paving.tree.root, inward)) return paving;
  const hasDoubles = meet(inward, inward);
  const result = new PavingBuilder(paving.variables, paving.tree.root, paving.tree.leafCount);
  result.graft(ROOT, paving);
  result.tree.walk((node, box) => {
    if (!result.tree.isLeaf(node) || result.labels[node] !== INNER || isInside(box, inward)) return true;
    if (hasDoubles && meet(box, inward)) {
      const kept = box.slice();
      clipBox(kept, inward);
      result.peel(node, box, kept, BOUNDARY);
    } else result.mark(node, BOUNDARY);
    return false;
  });
  return result;
}
