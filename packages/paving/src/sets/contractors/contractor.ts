// The public form of a contractor, a function of named boxes, and the flat form that runs behind it.

import { encloseValue } from "@tightbound/expr-compiler";
import {
  type Interval,
  type IntervalLike,
  InvalidArgumentError,
  isEmpty,
  type Warning,
} from "@tightbound/interval";
import { describeValue, printAs, readRange } from "@tightbound/interval/internal";
import {
  areSameNames,
  type Box,
  type BoxLike,
  type FlatBox,
  isRecord,
  listNames,
  readBox,
  type Side,
  toBox,
} from "../../boxes/box.ts";
import { Memory } from "../flat/memory.ts";
import { reentrant, Spare } from "../flat/reuse.ts";
import { type FlatContractor, inScope, Scope } from "../flat/scope.ts";
import { callbackOutline, type Outline, simpleOutline } from "../outline.ts";

/** New bounds for some sides of a box; the others stay. `null`, or an empty side, is the empty set. */
export type Contraction = Readonly<Record<string, IntervalLike>> | null;

/** Stands for a set: it may remove points from a box, and never one of the set. */
export type Contractor = (box: Box) => Contraction;

/** What a user's function may return: a contraction, whose sides may also be `[lo, hi]` or text. */
export type ContractionLike = Readonly<Record<string, Side>> | null;

/** A contractor made by this library. Combined with others or paved, it runs on flat arrays. */
export interface BuiltContractor {
  /** The whole box, contracted. The box may have further variables. */
  (box: BoxLike | null): Box | null;
  /** The variables that a box must have, in the order of a box given by position. */
  readonly variables: readonly string[];
  /** About options and ranges that have no effect, in it or in its parts. */
  readonly warnings: readonly Warning[];
}

export interface ContractorPlan extends Outline {
  bind(scope: Scope): FlatContractor;
}

const plans = /* @__PURE__ */ new WeakMap<object, ContractorPlan>();

/** The plan of a built contractor, or one that calls a user's function. */
export function planOfContractor(contractor: (box: Box) => ContractionLike): ContractorPlan {
  if (typeof contractor !== "function")
    throw new InvalidArgumentError(`expected a contractor or a constraint, got ${describeValue(contractor)}`);
  const bind: ContractorPlan["bind"] = (scope) => (box) =>
    applyContraction(contractor(toBox(scope.variables, box)), scope, box);
  return plans.get(contractor) ?? { ...callbackOutline(), bind };
}

export function isBuiltContractor(value: unknown): value is BuiltContractor {
  return plans.has(value as object);
}

export function makeContractor(plan: ContractorPlan): BuiltContractor {
  const call = onNamedBoxes(plan.variables, (scope) => [plan.bind(scope)]);
  const contractor = Object.assign((box: BoxLike | null) => call(box)[0] ?? null, {
    variables: plan.variables,
    warnings: plan.warnings,
  });
  plans.set(contractor, plan);
  return printAs(contractor, () => `[Contractor of ${listNames(plan.variables) || "any variables"}]`);
}

/** The contractor whose flat form works on boxes of these variables. Each that `create` makes has its own scratch. */
export function onVariables(
  variables: readonly string[],
  create: () => FlatContractor,
  warnings?: readonly Warning[],
): BuiltContractor {
  const [outline, contract] = [simpleOutline(variables, warnings), reentrant(create)];
  return makeContractor({ ...outline, bind: (scope) => inScope(scope, outline.variables, contract) });
}

/** Runs flat contractors on a user's box, each on its own copy. An empty box gives no results. */
export function onNamedBoxes(
  order: readonly string[],
  bind: (scope: Scope) => FlatContractor[],
): (box: BoxLike | null) => (Box | null)[] {
  const spare = new Spare<{ scope?: Scope; contractors: FlatContractor[] }>(() => ({ contractors: [] }));
  return (box) => {
    if (box === null || Object.values(box ?? {}).some(isEmptySide)) return [];
    const { variables, bounds } = readBox(box, isRecord(box) ? undefined : order);
    const binding = spare.take();
    if (!areSameNames(variables, binding.scope?.variables)) {
      binding.scope = new Scope(variables, new Memory());
      binding.contractors = bind(binding.scope);
    }
    binding.scope?.memory?.beginBox();
    const results = binding.contractors.map((contract) => {
      const kept = bounds.slice();
      return contract(kept) ? toBox(variables, kept) : null;
    });
    spare.giveBack(binding);
    return results;
  };
}

function isEmptySide(side: unknown): boolean {
  return typeof (side as Interval)?.lo === "number" && isEmpty(side as Interval);
}

/** Intersects a box with what a user's function returned. A forgotten `return` must not pass for the empty set. */
export function applyContraction(contraction: ContractionLike, scope: Scope, box: FlatBox): boolean {
  if (contraction === null) return false;
  if (!isRecord(contraction)) {
    throw new InvalidArgumentError(
      `expected a contraction, which is sides by name or null for the empty set, got ${describeValue(contraction)}`,
    );
  }
  for (const [name, side] of Object.entries(contraction)) {
    const axis = scope.find(name);
    if (axis === undefined)
      throw new InvalidArgumentError(
        `a contraction names ${name}, which is not one of ${listNames(scope.variables)}`,
      );
    const { lo, hi } = readRange(side, encloseValue);
    box[2 * axis] = Math.max(box[2 * axis], lo);
    box[2 * axis + 1] = Math.min(box[2 * axis + 1], hi);
    if (!(box[2 * axis] <= box[2 * axis + 1])) return false;
  }
  return true;
}
