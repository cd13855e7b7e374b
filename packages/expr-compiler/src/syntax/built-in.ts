// What the parser, the editor and the tests know of a function or an operator.

import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { OPERATIONS } from "../operations/table.ts";

/** Builds the node. Operands that it does not have repeat a. */
export type Lowering = (graph: Graph, a: number, b: number, c: number) => number;

/** The fields mean what they do in a `CatalogueEntry`. */
export interface BuiltIn {
  readonly parameters: readonly string[];
  readonly meaning: string;
  readonly samples: readonly (readonly number[])[];
  readonly isVariadic?: true;
  readonly isBoolean?: true;
  readonly isUncertain?: true;
  readonly integers?: readonly string[];
  readonly withoutDerivative?: readonly string[];
  readonly domain?: string;
  readonly jumps?: string;
  readonly lower: Lowering;
}

export interface BuiltInFunction extends BuiltIn {
  /** In lower case and the usual one first. A library's prefix is given only where it changes the meaning. */
  readonly names: string;
}

export function builtInOf(op: number): BuiltIn {
  const { definition, domain, jumps } = OPERATIONS[op];
  const { parameters, meaning, samples, isVariadic, isBoolean, integers } = definition;
  const lower: Lowering = (graph, a, b, c) => apply(graph, op, a, b, c);
  const conditions = { domain: domain?.condition, jumps: jumps?.condition };
  const withoutDerivative = parameters.filter((_, k) =>
    Object.hasOwn(Object(definition.partials[k]), "isUnproved"),
  );
  return {
    parameters,
    meaning,
    samples,
    isVariadic,
    isBoolean,
    integers,
    withoutDerivative,
    ...conditions,
    lower,
  };
}
