import {
  type CompileOptions,
  type Condition,
  type Constraints,
  type ConstraintsInput,
  compile,
  compileConstraints,
  createNarrower,
  entry,
  type Formula,
  type Narrower,
} from "@tightbound/expr-compiler";
import { isFormula } from "@tightbound/expr-compiler/internal";
import type { Warning } from "@tightbound/interval";
import { knownOptions, type OptionTable } from "@tightbound/interval/internal";
import { allOf, anyOf } from "./flat/combine.ts";
import { Memory } from "./flat/memory.ts";
import { mayBeUndefined, Output, SignNarrower, signsOf } from "./flat/relation.ts";
import { type FlatContractor, inScope, type Scope } from "./flat/scope.ts";
import { type Outcomes, type SeparatorPlan, TRUE, UNDEFINED } from "./outcomes.ts";
import { readList } from "./outline.ts";

export const COMPILE_OPTIONS: OptionTable<CompileOptions> = { variables: true, functions: true };

/** The constraints one by one. Each entry of a compiled vector is one. */
export function listConstraints(constraints: ConstraintsInput): (string | Formula)[] {
  const given = typeof constraints === "string" || isFormula(constraints) ? [constraints] : constraints;
  return readList(given as readonly unknown[], (each) =>
    isFormula(each) && typeof each.source !== "string"
      ? each.source.map((_, k) => entry(each, k))
      : [each as string | Formula],
  ).flat();
}

/** One constraint. As in any formula, a part that has no value leaves the whole without one. */
export class ConstraintPlan implements SeparatorPlan {
  readonly variables: readonly string[];
  readonly hasCallback = false;
  readonly warnings: readonly Warning[];
  readonly depth = 0;
  readonly partCount = 1;
  readonly #constraints: Constraints;
  readonly #outputs: readonly Output[];
  /** The constraint as an ordinary formula, for its domain: the relations alone do not tell which branch `if` takes. */
  readonly #whole: Narrower;

  constructor(constraint: string | Formula, options: CompileOptions) {
    this.#constraints = compileConstraints(constraint, knownOptions(options, COMPILE_OPTIONS));
    const { variables, formula, relations, conditions } = this.#constraints;
    const narrower = createNarrower(formula);
    this.variables = variables;
    this.warnings = formula.warnings;
    this.#outputs = relations.map((_, index) => new Output(formula, narrower, index));
    const isOneRelation = typeof conditions[0] === "number";
    this.#whole = isOneRelation ? narrower : createNarrower(compile(constraint, { ...options, variables }));
  }

  bind(scope: Scope, outcomes: Outcomes): FlatContractor {
    return inScope(scope, this.variables, this.#contractor(outcomes, scope.memory ?? new Memory()));
  }

  #contractor(outcomes: Outcomes, memory: Memory): FlatContractor {
    const [condition] = this.#constraints.conditions;
    const whole = this.#whole;
    const range = new Float64Array(2);
    const isInDoubt: FlatContractor = (box) => mayBeUndefined(whole.encloseOne(0, box, range));
    if (outcomes === UNDEFINED) return isInDoubt;
    const truth = (outcomes & TRUE) !== 0;
    const keepsUndefined = (outcomes & UNDEFINED) !== 0;
    if (typeof condition === "number") return this.#relation(condition, truth, keepsUndefined, memory);
    const contract = this.#where(condition, truth, memory);
    if (keepsUndefined) return (box) => isInDoubt(box) || contract(box);
    return (box) => contract(box) && (!isInDoubt(box) || whole.narrow(0, box, -Infinity, Infinity));
  }

  #relation(index: number, truth: boolean, keepsUndefined: boolean, memory: Memory): FlatContractor {
    const output = this.#outputs[index];
    const relation = memory.objectFor(output, () => new SignNarrower(output, memory));
    const signs = signsOf(this.#constraints.relations[index].operator, truth);
    return (box) => relation.narrow(box, signs, keepsUndefined);
  }

  /** Keeps the points where the constraint has a value and this part of it has this truth. */
  #where(condition: Condition, truth: boolean, memory: Memory): FlatContractor {
    if (typeof condition === "number") return this.#relation(condition, truth, false, memory);
    const parts = ("all" in condition ? condition.all : condition.any).map((part) =>
      this.#where(part, truth, memory),
    );
    return "all" in condition === truth ? allOf(parts) : anyOf(2 * this.variables.length, parts);
  }
}
