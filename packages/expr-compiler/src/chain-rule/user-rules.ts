// Derivatives of calls: the user's own functions, and long sums.

import { InvalidArgumentError } from "@tightbound/interval";
import { exactConstant } from "../graph/constants.ts";
import { copyNodes, operandsOf } from "../graph/copy.ts";
import { type Graph, type NamedFunction, Role } from "../graph/graph.ts";
import type { Formula, UserFunction } from "../types.ts";

/** Compiles a partial that is a formula, and checks one that is a function. Both belong to a higher layer. */
export interface RuleReader {
  formula(
    rule: Formula | UserFunction | string,
  ): { graph: Graph; roots: readonly number[]; shape: readonly number[] } | undefined;
  function(name: string, rules: UserFunction): NamedFunction;
}

/** The functions made from each of the user's, by argument. Equal calls merge only if they share the object. */
let relatives: WeakMap<NamedFunction, Map<number, NamedFunction>> | undefined;

const STRICT_TWIN = -1;

function relative(callee: NamedFunction, key: number, create: () => NamedFunction): NamedFunction {
  relatives ??= new WeakMap();
  const known = relatives.get(callee) ?? new Map<number, NamedFunction>();
  relatives.set(callee, known);
  if (!known.has(key)) known.set(key, create());
  return known.get(key) as NamedFunction;
}

/** The same call, but proved defined only where it is proved continuous. */
export function strictCall(graph: Graph, call: number): number {
  const callee = graph.functions[graph.index(call)];
  if (callee.defined === undefined) return call;
  const twin = relative(callee, STRICT_TWIN, () => ({ ...callee, defined: undefined }));
  return graph.call(twin, operandsOf(graph, call));
}

/** The derivative of a call by one of its arguments. */
export function callPartial(graph: Graph, call: number, position: number, read: RuleReader): number {
  const callee = graph.functions[graph.index(call)];
  const { name, arity, loop } = callee;
  const operands = operandsOf(graph, call);
  // The limits are integers, so a loop is proved defined only where they do not move.
  if (loop !== undefined)
    return position < 2 ? exactConstant(graph, 0) : graph.call(loop.partial(position), operands);
  const rule = callee.partials?.[position];
  if (rule === undefined || rule === null)
    throw new InvalidArgumentError(`the function ${name} has no partials, which derivatives need`);
  const program = read.formula(rule);
  if (program === undefined) {
    const partial = relative(callee, position, () =>
      read.function(`${name}_partial${position}`, { ...(rule as UserFunction), arity }),
    );
    return graph.call(partial, operands);
  }
  if (program.shape.length > 0 || program.graph.variables.length !== arity) {
    throw new InvalidArgumentError(
      `partial ${position} of the function ${name} must be a single formula with ${arity} variables, one for each argument`,
    );
  }
  const [start, end] = graph.span(call);
  const locate = (node: number): void =>
    graph.locate(start, end, program.graph.role(node) === Role.Clamp ? Role.Clamp : Role.Derived);
  const [partial] = copyNodes(program.graph, program.roots, graph, operands, locate);
  graph.locate(start, end, Role.Derived);
  return partial;
}
