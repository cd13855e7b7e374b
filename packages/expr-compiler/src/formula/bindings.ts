import { InvalidArgumentError } from "@tightbound/interval";
import { describeValue } from "@tightbound/interval/internal";
import { MissingValueError } from "../errors.ts";
import { respelled } from "../notations/read.ts";
import type { Bindings } from "../types.ts";
import type { Program } from "./program.ts";
import { readValue } from "./values.ts";

function lookUp<T>(bindings: Bindings<T>, name: string): T | undefined {
  if (bindings instanceof Map) return bindings.get(name);
  // An inherited `constructor` is no value.
  return Object.hasOwn(bindings, name) ? (bindings as Record<string, T>)[name] : undefined;
}

function inOrder<T>(
  { graph: { variables }, constantNames, texts }: Program,
  bindings: Bindings<T>,
): (T | undefined)[] {
  if (typeof bindings !== "object" || bindings === null) {
    throw new InvalidArgumentError(
      `expected values by name, as in { x: 1 }, or in an array; got ${describeValue(bindings)}`,
    );
  }
  if (Array.isArray(bindings) || ArrayBuffer.isView(bindings)) {
    const list = bindings as readonly T[];
    if (list.length <= variables.length) return variables.map((_, k) => list[k]);
    throw new InvalidArgumentError(
      `expected ${variables.length} values, one for each variable; got ${list.length}`,
    );
  }
  for (const name of constantNames) {
    if (lookUp(bindings, name) === undefined) continue;
    throw new InvalidArgumentError(
      `a value was given for ${name}, which is a constant here; to make it a variable, list it in \`variables\``,
    );
  }
  const values = variables.map((name) => lookUp(bindings, name));
  if (!values.includes(undefined)) return values;
  const given = bindings instanceof Map ? [...bindings.keys()].map(String) : Object.keys(bindings);
  return respelled(texts, variables, given).map((name) => lookUp(bindings, name));
}

/** One converted value for each variable, in order. */
export function bind<In, Out>(program: Program, bindings: Bindings<In>, convert: (value: In) => Out): Out[] {
  const { variables } = program.graph;
  const values = inOrder(program, bindings);
  if (values.includes(undefined))
    throw new MissingValueError(variables.filter((_, k) => values[k] === undefined));
  return values.map((value, k) => readValue(variables[k], value as In, convert));
}
