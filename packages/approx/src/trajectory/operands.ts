// Which component of which operand each variable of a formula stands for.

import {
  encloseValue,
  type Formula,
  type Source,
  type Value,
  type ValueOrRange,
} from "@tightbound/expr-compiler";
import { InvalidArgumentError } from "@tightbound/interval";
import { refuse, requireObject } from "@tightbound/interval/internal";
import { indexedNames, type Layout } from "./layout.ts";

export interface Component<S> {
  readonly signal: S;
  readonly index: number;
}

/** The variables that a formula uses, other than the time. */
export interface Operands<S> {
  readonly components: Map<string, Component<S>>;
  readonly constants: Map<string, Value>;
}

/** A vector `p` has the variables `p0`, `p1`…, and `p_x` for a component named x. */
export function resolveOperands<S extends Layout>(
  formula: Formula<Source>,
  given: Readonly<Record<string, S | ValueOrRange>>,
  isSignal: (operand: unknown) => operand is S,
): Operands<S> {
  requireObject("operands", given);
  const offers = new Map<string, (Component<S> | { value: Value })[]>([["t", []]]);
  const offer = (name: string, meaning: Component<S> | { value: Value }): void => {
    if (name === "t") refuse("the name of an operand", "other than t, which is the time", name);
    offers.set(name, [...(offers.get(name) ?? []), meaning]);
  };
  for (const [stem, signal] of Object.entries(given)) {
    if (!isSignal(signal)) {
      const isPair = Array.isArray(signal) && signal.length === 2;
      if (typeof signal === "object" && !isPair && !(signal !== null && "lo" in signal))
        refuse(stem, "a trajectory, a tube or a constant", signal);
      offer(stem, { value: isPair ? encloseValue(signal) : (signal as Value) });
      continue;
    }
    for (const [index, name] of indexedNames(stem, signal.shape).entries()) {
      offer(name, { signal, index });
      if (signal.shape.length > 0) offer(`${stem}_${signal.names[index]}`, { signal, index });
    }
  }
  const operands: Operands<S> = { components: new Map(), constants: new Map() };
  for (const name of formula.variables.filter((variable) => variable !== "t")) {
    const meanings = offers.get(name) ?? refuse("variable", `one of ${[...offers.keys()].join(", ")}`, name);
    if (meanings.length > 1) throw new InvalidArgumentError(`the variable ${name} names two operands`);
    const [meaning] = meanings;
    if ("value" in meaning) operands.constants.set(name, meaning.value);
    else operands.components.set(name, meaning);
  }
  return operands;
}
