// The functions that a formula can call: the operations that have a name, and those made of operations.

import type { Graph } from "../graph/graph.ts";
import { OPERATIONS } from "../operations/table.ts";
import { type BuiltInFunction, builtInOf } from "./built-in.ts";
import { compoundFunctions } from "./compound-functions.ts";
import type { SourceText } from "./source-text.ts";

/** One way to call a function. A name has one for each number of arguments. */
export interface Overload {
  readonly arity: number;
  /** More arguments may follow. */
  readonly isVariadic: boolean;
  /** The names that Python may give its arguments, by position. The first has none. */
  readonly keywords?: readonly string[];
  readonly lower: (graph: Graph, args: readonly number[]) => number;
}

/** The overload for a call with `count` arguments, which stands from `start` to `end`. */
export function chooseOverload(
  overloads: readonly Overload[],
  count: number,
  source: SourceText,
  start: number,
  end: number,
): Overload {
  const overload = overloads.find(
    ({ arity, isVariadic }) => count === arity || (isVariadic && count > arity),
  );
  if (overload !== undefined) return overload;
  const expected = overloads
    .map(({ arity, isVariadic }) => (isVariadic ? `at least ${arity}` : arity))
    .join(" or ");
  const name = source.quote(start, end).split(/[\s([]/, 1)[0];
  throw source.error(
    `\`${name}\` takes ${expected} argument${expected === "1" ? "" : "s"}, got ${count}${name === "beta" && count === 1 ? "; for a product, write `beta*(…)`" : ""}`,
    start,
    end,
  );
}

export function listFunctions(): BuiltInFunction[] {
  const operations = OPERATIONS.flatMap(({ definition: { names } }, op) =>
    names ? { ...builtInOf(op), names } : [],
  );
  return [...operations, ...compoundFunctions()];
}

function overloadOf({ parameters, isVariadic, lower }: BuiltInFunction): Overload {
  return {
    arity: parameters.length,
    isVariadic: isVariadic === true,
    lower: isVariadic
      ? (graph, args) => args.reduce((a, b) => lower(graph, a, b, a))
      : (graph, args) => lower(graph, args[0], args[1] ?? args[0], args[2] ?? args[0]),
  };
}

let table: ReadonlyMap<string, readonly Overload[]> | undefined;

export function builtInFunctions(): ReadonlyMap<string, readonly Overload[]> {
  if (table === undefined) {
    const byName = new Map<string, Overload[]>();
    for (const builtIn of listFunctions()) {
      const overload = overloadOf(builtIn);
      for (const name of builtIn.names.split(" ")) byName.set(name, [...(byName.get(name) ?? []), overload]);
    }
    table = byName;
  }
  return table;
}
