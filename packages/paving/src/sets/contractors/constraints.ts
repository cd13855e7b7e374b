// Contractors from constraints.

import {
  type CompileOptions,
  type Condition,
  type Constraints,
  type ConstraintsInput,
  compileConstraints,
} from "@tightbound/expr-compiler";
import { InvalidArgumentError } from "@tightbound/interval";
import { abridge, knownOptions, unknownOptions } from "@tightbound/interval/internal";
import { axesOf } from "../../boxes/box.ts";
import { COMPILE_OPTIONS, ConstraintPlan, listConstraints } from "../constraint.ts";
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
export function from(constraints: ConstraintsInput, options: CompileOptions = {}): BuiltContractor {
  const compiled = compileConstraints(constraints, options);
  const { variables, conditions, warnings } = compiled;
  if (conditions.every(isConjunction)) return onVariables(variables, () => propagation(compiled), warnings);
  const all = listConstraints(constraints);
  const plain = all.filter((_, k) => isConjunction(conditions[k]));
  const choices = all.filter((_, k) => !isConjunction(conditions[k]));
  const plans = choices.map((choice) => new ConstraintPlan(choice, options));
  const rest = plain.length > 0 ? [compileConstraints(plain, { ...options, variables })] : [];
  const scope = new Scope(variables);
  const create = (): FlatContractor => {
    const parts = [...rest.map(propagation), ...plans.map((plan) => plan.bind(scope, TRUE))];
    return repeated(scope.size, allOf(parts), RATIO);
  };
  return onVariables(variables, create, warnings);
}

/**
 * For the solutions of any number of equations, by preconditioned interval Newton steps. Near a simple solution
 * it converges quadratically. It leaves alone a box that is wide, unbounded or has a pole or a jump.
 */
export function newton(equations: ConstraintsInput, options: NewtonOptions = {}): BuiltContractor {
  const { unknowns, ...compileOptions } = options;
  const compiled = compileConstraints(equations, knownOptions(compileOptions, COMPILE_OPTIONS));
  const { variables, formula, relations, conditions } = compiled;
  const inequality = relations.find(({ operator }) => operator !== "=");
  const stray = inequality?.constraint ?? conditions.findIndex((condition) => !isConjunction(condition));
  if (stray >= 0) {
    const given = listConstraints(equations)[stray];
    const text = abridge(typeof given === "string" ? given : given.source);
    throw new InvalidArgumentError(
      `newton takes only equations, got \`${text}\`; intersect it with the rest`,
    );
  }
  const axes = axesOf(variables, unknowns ?? variables);
  const create = (): FlatContractor => {
    const system = new ConstraintSystem(compiled);
    const operator = new Newton(formula, system.narrower, axes);
    return repeated(2 * variables.length, (box) => operator.contract(box, system.equations), RATIO);
  };
  return onVariables(variables, create, [
    ...unknownOptions(options, { ...COMPILE_OPTIONS, unknowns: true }),
    ...compiled.warnings,
  ]);
}
