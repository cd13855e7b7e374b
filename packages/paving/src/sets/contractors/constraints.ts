// Contractors from the text of constraints.

import {
  type CompileOptions,
  type Condition,
  type Constraints,
  compileConstraints,
} from "@tightbound/expr-compiler";
import { InvalidArgumentError } from "@tightbound/interval";
import { axesOf } from "../../boxes/box.ts";
import { ConstraintPlan } from "../constraint.ts";
import { allOf, repeated } from "../flat/combine.ts";
import { type FlatContractor, Scope } from "../flat/scope.ts";
import { Newton } from "../narrowing/newton.ts";
import { ConstraintSystem } from "../narrowing/system.ts";
import { TRUE } from "../outcomes.ts";
import { type BuiltContractor, onVariables } from "./contractor.ts";

/** Options of `contractors.newton`. */
export interface NewtonOptions extends CompileOptions {
  /** The variables to narrow; the others are parameters. Default: all. */
  readonly unknowns?: readonly string[];
}

/** Work goes on while a side loses more than this share of its width. */
const RATIO = 0.01;

function isConjunction(condition: Condition): boolean {
  return typeof condition === "number" || ("all" in condition && condition.all.every(isConjunction));
}

/** For constraints that must all hold, so that the same relations are binding in every box. */
function propagation(constraints: Constraints): FlatContractor {
  const system = new ConstraintSystem(constraints);
  // Propagation keeps closed sets, so `focus` is what refutes x < 0 on [0, 1].
  return (box) => system.propagate(box) && system.focus(box);
}

/**
 * For the points that satisfy all the constraints, for some values of their interval constants. Each is swept
 * forwards and backwards, and again whenever one of its variables has shrunk (HC4).
 */
export function from(constraints: string | readonly string[], options: CompileOptions = {}): BuiltContractor {
  const compiled = compileConstraints(constraints, options);
  const { variables, conditions } = compiled;
  const texts = [constraints].flat();
  const plain = texts.filter((_, k) => isConjunction(conditions[k]));
  const choices = texts.filter((_, k) => !isConjunction(conditions[k]));
  const shared = { ...options, variables };
  const scope = new Scope(variables);
  const plans = choices.map((text) => new ConstraintPlan(text, options));
  if (plans.length === 0) return onVariables(variables, () => propagation(compiled));
  const rest = plain.length > 0 ? [compileConstraints(plain, shared)] : [];
  return onVariables(variables, () => {
    const parts = [...rest.map(propagation), ...plans.map((plan) => plan.bind(scope, TRUE))];
    return repeated(scope.size, allOf(parts), RATIO);
  });
}

/**
 * For the solutions of any number of equations, by preconditioned interval Newton steps. Near a simple solution
 * it converges quadratically. It leaves alone a box that is wide, unbounded or has a pole or a jump.
 */
export function newton(equations: string | readonly string[], options: NewtonOptions = {}): BuiltContractor {
  const { unknowns, ...compileOptions } = options;
  const compiled = compileConstraints(equations, compileOptions);
  const { variables, formula, relations, conditions } = compiled;
  const inequality = relations.find(({ operator }) => operator !== "=");
  const stray = inequality?.constraint ?? conditions.findIndex((condition) => !isConjunction(condition));
  if (stray >= 0) {
    const text = [equations].flat()[stray].slice(0, 60);
    throw new InvalidArgumentError(
      `newton takes only equations, got \`${text}\`; intersect it with the rest`,
    );
  }
  const axes = axesOf(variables, unknowns ?? variables);
  return onVariables(variables, () => {
    const system = new ConstraintSystem(compiled);
    const operator = new Newton(formula, system.narrower, axes);
    return repeated(2 * variables.length, (box) => operator.contract(box, system.equations), RATIO);
  });
}
