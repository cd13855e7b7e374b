import { type Graph, Leaf } from "../graph/graph.ts";
import { Op } from "../operations/opcodes.ts";
import { Guards } from "./guards.ts";
import { Partials } from "./partials.ts";
import { Survey, Trait } from "./survey.ts";
import { GraphTerms } from "./terms.ts";
import type { RuleReader } from "./user-rules.ts";

const ZERO = -1;

/**
 * Forward mode: the derivative of each root by one variable, or undefined where it is always 0.
 * The result branches just as the formula does, so a tree of n pieces still takes log n steps.
 */
export function forwardSweep(
  terms: GraphTerms,
  partials: Partials,
  roots: readonly number[],
  variable: number,
): (number | undefined)[] {
  const { graph, survey } = terms;
  const tangents = new Int32Array(Math.max(survey.nodes.at(-1) ?? 0, variable) + 1).fill(ZERO);
  tangents[variable] = terms.of(1);

  const ofSelect = (node: number): number => {
    const settled = survey.settledBranch(node);
    if (settled !== undefined) return tangents[settled];
    const branches = [tangents[graph.operand(node, 1)], tangents[graph.operand(node, 2)]];
    if (branches[0] === branches[1]) return branches[0];
    const [whenTrue, whenFalse] = branches.map((tangent) => (tangent === ZERO ? terms.of(0) : tangent));
    return terms.select(graph.operand(node, 0), whenTrue, whenFalse);
  };
  // At the kink this is the hull of both slopes, where the table's rule would add up a share of each.
  const ofExtremum = (node: number): number => {
    const [a, b] = [graph.operand(node, 0), graph.operand(node, 1)];
    const [ifLess, ifGreater] =
      graph.kind(node) === Op.Min ? [tangents[a], tangents[b]] : [tangents[b], tangents[a]];
    const otherwise = terms.select(
      terms.op(Op.LessEqual, a, b),
      terms.op(Op.Hull, ifLess, ifGreater),
      ifGreater,
    );
    return terms.select(terms.op(Op.Less, a, b), ifLess, otherwise);
  };
  const ofOperation = (node: number): number => {
    const isExtremum = graph.kind(node) === Op.Min || graph.kind(node) === Op.Max;
    if (isExtremum && tangents[graph.operand(node, 0)] !== ZERO && tangents[graph.operand(node, 1)] !== ZERO)
      return ofExtremum(node);
    let sum = ZERO;
    for (let position = 0; position < graph.operandCount(node); position++) {
      const tangent = tangents[graph.operand(node, position)];
      if (tangent === ZERO) continue;
      const term = partials.chain(node, position, tangent);
      sum = sum === ZERO ? term : terms.add(sum, term);
    }
    return sum;
  };

  for (const node of survey.nodes) {
    if (!survey.has(node, Trait.Slopes) || graph.kind(node) === Leaf.Variable) continue;
    terms.deriveFrom(node);
    tangents[node] = graph.kind(node) === Op.Select ? ofSelect(node) : ofOperation(node);
  }
  return roots.map((root) => (tangents[root] === ZERO ? undefined : tangents[root]));
}

/** The same for a formula that holds `diff`: each derivative is a node, and has the doubts about its function. */
export function guardedDerivatives(
  graph: Graph,
  roots: readonly number[],
  variable: number,
  read: RuleReader,
): number[] {
  const terms = new GraphTerms(graph, new Survey(graph, roots, [variable]));
  const slopes = forwardSweep(terms, new Partials(terms, read), roots, variable);
  const guards = new Guards(terms);
  return roots.map((root, k) => guards.guardFor([root])(slopes[k] ?? terms.of(0)));
}
