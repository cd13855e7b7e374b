import { InvalidArgumentError } from "@tightbound/interval";
import { programOf } from "../formula/compile.ts";
import { Op } from "../operations/opcodes.ts";
import type { FormulaInput, Source } from "../types.ts";

const HIGHER = 2;

/** The degree of an operation's value, from those of its operands: 0, 1 or `HIGHER`. */
function degreeOf(op: number, degrees: readonly number[]): number {
  const most = degrees.reduce((a, b) => Math.max(a, b), 0);
  if (most === 0 || op === Op.Add || op === Op.Sub || op === Op.Neg) return most;
  if (op === Op.Mul) return Math.min(degrees[0] + degrees[1], HIGHER);
  return (op === Op.Div && degrees[1] === 0) || (op === Op.Select && degrees[0] === 0) ? most : HIGHER;
}

/**
 * Whether the form of a formula proves it to be g₀ + Σ gₖ·vₖ in the given variables vₖ, where neither the gₖ nor
 * the domain depend on them. `false` means "not proved", as for `log(exp(v))`.
 */
export function isAffine(formula: FormulaInput<Source>, variables: readonly string[]): boolean {
  const { graph, roots } = programOf(formula);
  const degrees = new Uint8Array(graph.size);
  for (const name of variables) {
    const node = graph.findVariable(name);
    if (node === undefined) throw new InvalidArgumentError(`the formula has no variable ${name}`);
    degrees[node] = 1;
  }
  for (let node = 0; node < graph.size; node++) {
    const operands = Array.from(
      { length: graph.operandCount(node) },
      (_, k) => degrees[graph.operand(node, k)],
    );
    if (operands.length > 0) degrees[node] = degreeOf(graph.kind(node), operands);
  }
  return roots.every((root) => degrees[root] < HIGHER);
}
