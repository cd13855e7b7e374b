import { exactConstant, namedConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";

/** The real number that a constant of JavaScript or Python stands for, other than π and e. */
export function libraryConstant(graph: Graph, name: string): number | undefined {
  const of = (op: number, x: number): number => apply(graph, op, exactConstant(graph, x));
  switch (name) {
    case "Math.LN2":
      return of(Op.Log, 2);
    case "Math.LN10":
      return of(Op.Log, 10);
    case "Math.LOG2E":
      return apply(graph, Op.Log2, namedConstant(graph, "e"));
    case "Math.LOG10E":
      return apply(graph, Op.Log10, namedConstant(graph, "e"));
    case "Math.SQRT2":
      return of(Op.Sqrt, 2);
    case "Math.SQRT1_2":
      return of(Op.Sqrt, 0.5);
    case "math.tau":
      return apply(graph, Op.Mul, exactConstant(graph, 2), namedConstant(graph, "pi"));
    default:
      return undefined;
  }
}
