// Checks of `compile`'s options, which a JavaScript caller may get wrong.

import { InvalidArgumentError } from "@tightbound/interval";
import { describeValue, type OptionTable } from "@tightbound/interval/internal";
import type { NamedFunction } from "../graph/graph.ts";
import { KEYWORD } from "../syntax/scope.ts";
import { abridge } from "../syntax/source-text.ts";
import type { CompileOptions, UserFunction } from "../types.ts";

export const COMPILE_OPTIONS: OptionTable<CompileOptions> = { variables: true, functions: true };

const MAX_ARITY = 1000;

export function readVariables({ variables }: CompileOptions): readonly string[] | undefined {
  if (variables === undefined) return undefined;
  if (!Array.isArray(variables)) {
    throw new InvalidArgumentError(`variables must be an array of names, got ${describeValue(variables)}`);
  }
  const seen = new Set<string>();
  for (const name of variables) {
    if (typeof name !== "string")
      throw new InvalidArgumentError(`a variable's name must be text, got ${describeValue(name)}`);
    if (seen.has(name)) throw new InvalidArgumentError(`variables lists \`${abridge(name)}\` twice`);
    seen.add(name);
  }
  return variables;
}

export function readFunctions({ functions = {} }: CompileOptions): NamedFunction[] {
  return Object.entries(functions).map(([name, rules]) => readFunction(name, rules));
}

export function readFunction(name: string, rules: UserFunction): NamedFunction {
  const refusal = (why: string): Error =>
    new InvalidArgumentError(`the function \`${abridge(name)}\` ${why}`);
  if (!/^[\p{L}_][\p{L}\p{M}\d_]*$/u.test(name) || name.includes("π") || KEYWORD.test(name)) {
    throw refusal("has a name that a formula cannot call");
  }
  if (typeof rules?.point !== "function") throw refusal("must be an object with a function `point`");
  const { point, interval, defined, continuous, partials, arity = point.length } = rules;
  if (interval !== undefined && typeof interval !== "function") {
    throw refusal(`must have a function as its interval rule, got ${describeValue(interval)}`);
  }
  if (!Number.isInteger(arity) || arity < 0 || arity > MAX_ARITY) {
    throw refusal(`must have an arity from 0 to ${MAX_ARITY}, got ${describeValue(arity)}`);
  }
  if (partials !== undefined && !(Array.isArray(partials) && partials.length === arity)) {
    throw refusal(`must have an array of ${arity} partials, one for each argument`);
  }
  return { name, arity, point, interval, defined, continuous, partials: partials && [...partials] };
}
