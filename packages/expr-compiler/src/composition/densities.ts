import { exactConstant, namedConstant } from "../graph/constants.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import type { Formula, Source } from "../types.ts";
import { replaceNodes } from "./replace-nodes.ts";

/** The same function, with `normpdf` written as an exponential. That has a SIMD kernel, but loses a few bits in the tails. */
export function withPlainDensities<S extends Source>(formula: Formula<S>): Formula<S> {
  const plain = replaceNodes(formula, (graph, node, to, copies) => {
    if (graph.kind(node) !== Op.Normpdf) return undefined;
    const square = apply(to, Op.Sqr, copies[graph.operand(node, 0)]);
    const bell = apply(to, Op.Exp, apply(to, Op.Mul, exactConstant(to, -0.5), square));
    const turn = apply(to, Op.Mul, exactConstant(to, 2), namedConstant(to, "pi"));
    return apply(to, Op.Div, bell, apply(to, Op.Sqrt, turn));
  });
  return plain ?? formula;
}
