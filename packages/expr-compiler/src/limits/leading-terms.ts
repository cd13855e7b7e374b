// The expansion of a formula at one end of a range, as an integral needs it.

import { exp, type Interval, InvalidArgumentError, interval, mul } from "@tightbound/interval";
import { programOf } from "../formula/compile.ts";
import { compileProgram } from "../formula/program.ts";
import { requireIntervalRules } from "../interpreter/intervals.ts";
import type { Formula } from "../types.ts";
import { exactly } from "./coefficient.ts";
import { exactValue } from "./ends.ts";
import { Expander } from "./expander.ts";
import { variablesOn } from "./limits.ts";
import { along } from "./parts.ts";
import { stepsOf } from "./steps.ts";
import { Neighbourhood, powerOfT } from "./terms.ts";

/** Where a variable x is, in terms of a small t. */
export interface Approach {
  readonly variable: string;
  /** A formula without variables, such as "pi/2", for x = at + side·t. Without it, x = side/t. */
  readonly at?: string;
  readonly side: 1 | -1;
  /** t runs through (0, reach]. It is at most 1/2. */
  readonly reach: number;
}

/** coefficient · t^power · log(1/t)^logPower, for some choice within these bounds at each t. */
export interface LeadingTerm {
  readonly coefficient: Interval;
  readonly power: Interval;
  readonly logPower: Interval;
}

export interface LeadingTerms {
  /**
   * Their sum is the formula wherever that is defined. The largest comes first, and the last holds the remainder.
   * An exponential factor counts as part of a coefficient.
   */
  readonly terms: readonly LeadingTerm[];
  /** Whether the formula is proved to be defined for every t. */
  readonly defined: boolean;
  /** Bounds on the formula divided by t^power. They are finite for any power if an exponential dies away. */
  dividedBy(power: number): Interval;
}

/** `box` has the ranges of the other variables, in the formula's order. The side of the moving one is not read. */
export function leadingTerms(
  formula: Formula,
  box: readonly Interval[],
  { variable, at, side, reach }: Approach,
): LeadingTerms {
  const { tape } = programOf(formula);
  requireIntervalRules(tape);
  const axis = formula.variables.indexOf(variable);
  if (axis < 0 || !(reach > 0 && reach <= 0.5))
    throw new InvalidArgumentError(
      `expected a variable and a reach in (0, 0.5], got ${variable} and ${reach}`,
    );
  const t = interval(0, reach);
  const expander = new Expander(t);
  const centre = at === undefined ? "far" : exactValue(compileProgram(at, { variables: [] }).tape);
  if (centre === undefined) throw new InvalidArgumentError(`${at} is not proved to have a value`);
  const x = along(expander, centre, exactly(side));
  const program = stepsOf(tape);
  const value = expander.run(program, variablesOn(box).with(axis, x))[program.outputs[0]];
  const near = new Neighbourhood(t);
  return {
    terms: value.terms.map(({ coefficient, monomial: { power, logPower, exponent } }) => ({
      coefficient: mul(coefficient.range, exp(near.sum(exponent))),
      power: power.range,
      logPower: logPower.range,
    })),
    defined: value.isDefined,
    dividedBy: (power) => expander.ratio(value, powerOfT(power)),
  };
}
