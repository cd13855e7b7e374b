// The public form of a separator: a contractor for each side of a set, as one function of named boxes.

import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { describeValue, printAs } from "@tightbound/interval/internal";
import { type Box, type BoxLike, listNames, toBox } from "../../boxes/box.ts";
import {
  applyContraction,
  type Contraction,
  type ContractionLike,
  onNamedBoxes,
} from "../contractors/contractor.ts";
import { NOT_TRUE, type SeparatorPlan, TRUE, UNDEFINED } from "../outcomes.ts";
import { callbackOutline } from "../outline.ts";

/** Two contractions of one box, which together cover it. */
export interface Separation<Part extends Contraction = Contraction> {
  /** Holds all the box's points that are in the set. `null` proves that there are none. */
  readonly inside: Part;
  /** Holds all its other points. `null` proves that the whole box is in the set. */
  readonly outside: Part;
}

/** Stands for a set, and can prove that points are in it as well as that they are not. */
export type Separator = (box: Box) => Separation;

/** A user's separator, whose sides may also be `[lo, hi]` or text. */
export type SeparatorCallback = (box: Box) => Readonly<Record<keyof Separation, ContractionLike>>;

/** A separator made by this library. Combined with others or paved, it runs on flat arrays. */
export interface BuiltSeparator {
  /** The box may have further variables. */
  (box: BoxLike | null): Separation<Box | null>;
  /** The variables that a box must have, in the order of a box given by position. */
  readonly variables: readonly string[];
  /** About options and ranges that have no effect, in it or in its parts. */
  readonly warnings: readonly Warning[];
}

const plans = /* @__PURE__ */ new WeakMap<object, SeparatorPlan>();

function userPlan(separator: SeparatorCallback): SeparatorPlan {
  const bind: SeparatorPlan["bind"] = (scope, outcomes) => (box) => {
    if (outcomes === UNDEFINED) return false;
    const separation = separator(toBox(scope.variables, box));
    if (separation?.inside === undefined || separation.outside === undefined) {
      throw new InvalidArgumentError(
        `expected a separator to return { inside, outside }, got ${describeValue(separation)} without them; ` +
          "separators.fromContractors makes one of contractors",
      );
    }
    return applyContraction(outcomes & TRUE ? separation.inside : separation.outside, scope, box);
  };
  return { ...callbackOutline(), bind };
}

/** The plan of a built separator, or one that calls a user's function. */
export function planOfSeparator(separator: SeparatorCallback): SeparatorPlan {
  if (typeof separator === "function") return plans.get(separator) ?? userPlan(separator);
  throw new InvalidArgumentError(`expected a separator or a constraint, got ${describeValue(separator)}`);
}

export function makeSeparator(plan: SeparatorPlan): BuiltSeparator {
  const call = onNamedBoxes(plan.variables, (scope) => [plan.bind(scope, TRUE), plan.bind(scope, NOT_TRUE)]);
  const separate = (box: BoxLike | null): Separation<Box | null> => {
    const [inside = null, outside = null] = call(box);
    return { inside, outside };
  };
  const separator = Object.assign(separate, { variables: plan.variables, warnings: plan.warnings });
  plans.set(separator, plan);
  return printAs(separator, () => `[Separator of ${listNames(plan.variables) || "any variables"}]`);
}
